package dev.cairn.dbfile.scan;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How {@link TreeScanner#update} goes about it. Immutable. */
public final class UpdateOptions {
    /** Keeps the digests of unchanged files, refuses a root that is missing or empty, and keeps no copy. */
    public static final UpdateOptions DEFAULTS = new UpdateOptions(false, false, null);

    final boolean rehash;
    final boolean force;
    final @Nullable Path copy;

    private UpdateOptions(boolean rehash, boolean force, @Nullable Path copy) {
        this.rehash = rehash;
        this.force = force;
        this.copy = copy;
    }

    /** Whether to read every file again. A snapshot without digests then gets SHA-256, or the scanner's algorithm. */
    public UpdateOptions rehash(boolean rehash) {
        return new UpdateOptions(rehash, force, copy);
    }

    /** Whether to accept a root that is missing or has become empty, which is how an unmounted disk looks. */
    public UpdateOptions force(boolean force) {
        return new UpdateOptions(rehash, force, copy);
    }

    /** Saves the old snapshot as this file, replacing any, just before the new one takes its place. */
    public UpdateOptions keepCopy(Path copy) {
        return new UpdateOptions(rehash, force, Objects.requireNonNull(copy));
    }
}
