package dev.cairn.index.internal.log;

import dev.cairn.core.internal.tree.FileStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the files that a store shares with a copy of it, as after {@code cp -al}. A write to one would show in both. */
public final class HardLinks {
    private HardLinks() {}

    /** Whether a file exists and has another name too. */
    public static boolean areSeveral(Path file) throws IOException {
        return Files.exists(file) && FileStatus.of(file.toRealPath()).linkCount() > 1;
    }
}
