package dev.cairn.tools.cli;

import dev.cairn.core.internal.tree.FileStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What a standard stream is connected to. {@code System.console()} cannot tell that of one stream alone. */
public enum StreamKind {
    TERMINAL,
    PIPE,
    OTHER;

    @SuppressWarnings("SystemConsoleNull") // In Java 25, System.console() is null without a terminal.
    static StreamKind of(int descriptor) {
        try {
            return of(Path.of("/dev/fd/" + descriptor));
        } catch (IOException | UnsupportedOperationException noDevFd) {
            java.io.Console console = System.console();
            return console != null && console.isTerminal() ? TERMINAL : OTHER;
        }
    }

    /** What a file is, which need not exist. */
    public static StreamKind ofTarget(Path file) {
        try {
            return of(file);
        } catch (IOException | UnsupportedOperationException noStream) {
            return OTHER;
        }
    }

    private static StreamKind of(Path stream) throws IOException {
        return switch ((Integer) Files.getAttribute(stream, "unix:mode") & FileStatus.TYPE_MASK) {
            case FileStatus.PIPE, FileStatus.SOCKET -> PIPE;
            case FileStatus.CHARACTER_DEVICE -> Files.isSameFile(stream, Path.of("/dev/null")) ? OTHER : TERMINAL;
            default -> OTHER;
        };
    }
}
