package dev.cairn.dbfile.scan;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The options of {@link TreeScanner#update}. Each setter changes this object and returns it. For one thread. */
public final class UpdateOptions {
    boolean rehash;
    boolean force;
    boolean accept;
    boolean trustTimes;
    boolean keepFilters;

    @Nullable
    Path root;

    @Nullable
    Path copy;

    private UpdateOptions() {}

    /** New options that keep the digests of unchanged files, refuse a missing or empty root, and keep no copy. */
    public static UpdateOptions defaults() {
        return new UpdateOptions();
    }

    /**
     * Whether to read every file again. A snapshot without digests then gets SHA-256, or the scanner's algorithm. If
     * the update is stopped while it hashes, the next one {@linkplain Notice.RehashContinued finishes that}.
     */
    public UpdateOptions rehash(boolean rehash) {
        this.rehash = rehash;
        return this;
    }

    /**
     * Whether to record just what can be seen now. Without this, an update refuses a root that is missing, has become
     * empty or looks like another disk, and keeps what lies under an unreadable directory or an absent mount.
     */
    public UpdateOptions force(boolean force) {
        this.force = force;
        return this;
    }

    /** Saves the old snapshot and companion under this name, replacing any, just before the new one is published. */
    public UpdateOptions keepCopy(Path copy) {
        this.copy = Objects.requireNonNull(copy);
        return this;
    }

    /**
     * Whether to take the present content of suspect files as right, and forget the digests that they had before.
     * Without this, an update refuses a snapshot whose companion {@linkplain
     * dev.cairn.dbfile.query.Suspects#mayBeHidden may hide some}.
     */
    public UpdateOptions accept(boolean accept) {
        this.accept = accept;
        return this;
    }

    /** Whether size and time alone show a file unchanged. By default a new inode or change time has it read too. */
    public UpdateOptions trustTimes(boolean trustTimes) {
        this.trustTimes = trustTimes;
        return this;
    }

    /**
     * Whether to use the filters that the snapshot was taken with, in place of the scanner's. The update throws {@link
     * IllegalArgumentException} if the snapshot has no companion that says what they were.
     */
    public UpdateOptions keepFilters(boolean keepFilters) {
        this.keepFilters = keepFilters;
        return this;
    }

    /** Scans the tree at another place than the recorded one, which becomes the snapshot's root. */
    public UpdateOptions root(Path root) {
        this.root = Objects.requireNonNull(root);
        return this;
    }
}
