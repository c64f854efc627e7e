package dev.cairn.tools.cli;

import dev.cairn.dbfile.BytePath;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Gets back the bytes of arguments that the JVM lost by decoding them in the locale. */
public final class RawArguments {
    private static final char REPLACEMENT_CHARACTER = '\uFFFD';

    private RawArguments() {}

    /** Returns the arguments in the string form of {@link BytePath}, or unchanged if their bytes cannot be found. */
    public static List<String> recover(String[] args) {
        if (isAscii(String.join("", args))) {
            return List.of(args);
        }
        byte[] commandLine;
        try (InputStream in = new FileInputStream("/proc/self/cmdline")) {
            commandLine = in.readAllBytes();
        } catch (IOException notLinux) {
            return List.of(args);
        }
        // Each word ends with a NUL. The JVM's own options come first, and the program's arguments last.
        String[] words = BytePath.of(commandLine).toString().split("\0", -1);
        if (words.length <= args.length) {
            return List.of(args);
        }
        List<String> raw = Arrays.asList(words).subList(words.length - 1 - args.length, words.length - 1);
        for (int i = 0; i < args.length; i++) {
            if (isAscii(args[i]) ? !args[i].equals(raw.get(i)) : isAscii(raw.get(i))) {
                return List.of(args); // The arguments came from a file.
            }
        }
        return raw;
    }

    public static Path toPath(String argument) {
        if (argument.isEmpty()) {
            throw new UsageException("a path cannot be empty");
        }
        Path path = BytePath.of(argument).toPath();
        if (path.isAbsolute() || System.getProperty("user.dir", "").indexOf(REPLACEMENT_CHARACTER) < 0) {
            return path;
        }
        // The JVM would resolve it against its own garbled copy of the working directory.
        try {
            return Path.of("/proc/self/cwd").toRealPath().resolve(path);
        } catch (IOException notLinux) {
            return path;
        }
    }

    /** For a path that may be left out, which a script does by passing an empty variable. */
    public static Optional<Path> toPathUnlessEmpty(String argument) {
        return argument.isEmpty() ? Optional.empty() : Optional.of(toPath(argument));
    }

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= 0x80) {
                return false;
            }
        }
        return true;
    }
}
