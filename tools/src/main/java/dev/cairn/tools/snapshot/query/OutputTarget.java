package dev.cairn.tools.snapshot.query;

import dev.cairn.dbfile.export.ExportFile;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.StreamKind;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Writes to what the operand FILE names, which is {@code -} for stdout. */
final class OutputTarget {
    private OutputTarget() {}

    /**
     * Treats stdout and terminals the same by whatever name they are given, such as /dev/stdout. A terminal gets
     * escapes, and a reader of stdout may leave early.
     */
    static <R> R write(String target, Console console, ExportFile.Content<R> content) throws IOException {
        if (target.equals("-")) {
            return write(console.out(), content);
        }
        Path file = RawArguments.toPath(target);
        StreamKind kind = StreamKind.ofTarget(file);
        if (kind != StreamKind.OTHER && isStdout(file)) {
            return write(console.out(), content);
        }
        if (kind == StreamKind.TERMINAL) {
            try (FileChannel terminal = FileChannel.open(file, StandardOpenOption.WRITE)) {
                return write(new Output(terminal, kind, target), content);
            }
        }
        return ExportFile.write(file, content);
    }

    static boolean isTerminal(String target, Console console) throws IOException {
        return target.equals("-")
                ? console.out().isTerminal()
                : StreamKind.ofTarget(RawArguments.toPath(target)) == StreamKind.TERMINAL;
    }

    private static <R> R write(Output output, ExportFile.Content<R> content) throws IOException {
        OutputStream out = output.escapingOnTerminal();
        R result = content.writeTo(out);
        out.flush();
        return result;
    }

    private static boolean isStdout(Path file) throws IOException {
        Path stdout = Path.of("/dev/fd/1");
        return Files.exists(stdout) && Files.isSameFile(file, stdout);
    }
}
