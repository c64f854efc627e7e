package dev.cairn.tools.idpath;

import dev.cairn.core.IdPath;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.text.TextLines;
import dev.cairn.tools.cli.CommandGroup;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

public final class IdPathCommand extends CommandGroup {

    public IdPathCommand() {
        super(new Syntax("idpath", "Turn IDs into evenly spread paths, and back.")
                .examples("cairn idpath encode --prefix /storage 1234567", "cairn idpath decode /storage/m7/5n/1"));
        with("encode", Encode::new);
        with("decode", Decode::new);
    }

    private static final class Encode extends Subcommand {
        private final Supplier<Optional<String>> prefix =
                syntax.option("--prefix", "P", text -> text, "Put P and a separator before each path.");
        private final Supplier<List<String>> ids =
                syntax.operands("[ID...]", "0..*", text -> text, "Unsigned decimal IDs (default: the lines of stdin).");

        Encode() {
            super(new Syntax("encode", "Print the path of each ID.")
                    .examples("cairn idpath encode 1234567", "seq 1000 | cairn idpath encode --prefix /storage"));
        }

        @Override
        protected int run(Console console) throws IOException {
            String under = prefix.get().orElse(null);
            return convert(
                    ids.get(),
                    console,
                    text -> under == null ? IdPath.encode(parse(text)) : IdPath.encode(under, parse(text)));
        }

        private static long parse(String text) {
            try {
                if (text.chars().allMatch(c -> c >= '0' && c <= '9')) {
                    return Long.parseUnsignedLong(text);
                }
            } catch (NumberFormatException tooLarge) {
                // The message below gives the range.
            }
            throw new IllegalArgumentException("'" + text + "' is not an ID from 0 to " + Long.toUnsignedString(-1));
        }
    }

    private static final class Decode extends Subcommand {
        private final Supplier<List<String>> paths = syntax.operands(
                "[PATH...]", "0..*", text -> text, "Paths with any prefix (default: the lines of stdin).");

        Decode() {
            super(new Syntax("decode", "Print the ID of each path, in unsigned decimal.")
                    .examples("cairn idpath decode /storage/m7/5n/1", "find /storage -type f | cairn idpath decode"));
        }

        @Override
        protected int run(Console console) throws IOException {
            return convert(paths.get(), console, path -> Long.toUnsignedString(IdPath.decode(path)));
        }
    }

    /** Converts the arguments, or the lines of stdin if there are none. A bad input is reported and skipped. */
    private static int convert(List<String> arguments, Console console, UnaryOperator<String> conversion)
            throws IOException {
        boolean allGood = true;
        for (int i = 0; i < arguments.size(); i++) {
            allGood &= print(new TextLines.Line(i + 1, arguments.get(i), false), "argument", conversion, console);
        }
        if (arguments.isEmpty()) {
            TextLines lines = new TextLines(console.in());
            for (TextLines.Line line = lines.next(); line != null; line = lines.next()) {
                allGood &= print(line, "line", conversion, console);
                if (!lines.isReady()) {
                    console.out().flush(); // The caller may wait for this answer before it sends more.
                }
            }
        }
        return allGood ? ExitStatus.DONE : ExitStatus.FAILED;
    }

    private static boolean print(TextLines.Line input, String kind, UnaryOperator<String> conversion, Console console)
            throws IOException {
        try {
            if (input.tooLong()) {
                throw new IllegalArgumentException("longer than " + TextLines.MAX_LINE_CHARS + " characters");
            }
            console.out()
                    .path(BytePath.of(conversion.apply(input.text().strip())))
                    .line();
            return true;
        } catch (IllegalArgumentException refusal) {
            console.out().flush();
            console.complain(kind + " " + input.number() + ": " + refusal.getMessage());
            return false;
        }
    }
}
