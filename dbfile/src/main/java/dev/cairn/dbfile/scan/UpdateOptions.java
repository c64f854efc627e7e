package dev.cairn.dbfile.scan;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The options of {@link TreeScanner#update}. Each setter changes this object and returns it. For one thread. */
public final class UpdateOptions {
    boolean rehash;
    boolean force;

    @Nullable
    Path copy;

    private UpdateOptions() {}

    /**
     * New options that keep the digests of unchanged files, refuse a root that is missing or empty, and keep no copy.
     */
    public static UpdateOptions defaults() {
        return new UpdateOptions();
    }

    /** Whether to read every file again. A snapshot without digests then gets SHA-256, or the scanner's algorithm. */
    public UpdateOptions rehash(boolean rehash) {
        this.rehash = rehash;
        return this;
    }

    /** Whether to accept a root that is missing or has become empty, which is how an unmounted disk looks. */
    public UpdateOptions force(boolean force) {
        this.force = force;
        return this;
    }

    /** Saves the old snapshot as this file, replacing any, just before the new one takes its place. */
    public UpdateOptions keepCopy(Path copy) {
        this.copy = Objects.requireNonNull(copy);
        return this;
    }
}
