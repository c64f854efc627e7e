package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.internal.format.EntryBatch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stretch of a snapshot: work that is still to do, or what came of it. */
sealed interface WalkItem {

    /** Names to describe in a directory; without any, the directory is first listed. */
    @SuppressWarnings("ArrayRecordComponent") // Steps are never compared.
    record Visit(byte[] directory, @Nullable List<byte[]> names) implements WalkItem {}

    record Entries(EntryBatch batch) implements WalkItem {}

    record Skip(Skipped skipped) implements WalkItem {}
}
