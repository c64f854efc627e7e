package dev.cairn.tools.cli;

import dev.cairn.dbfile.BytePath;
import java.nio.file.Path;

/** Spells a path for a message. {@link Path#toString} would lose the bytes that the locale cannot decode. */
public final class PathText {
    private PathText() {}

    public static String of(Path file) {
        return BytePath.of(file).toString();
    }
}
