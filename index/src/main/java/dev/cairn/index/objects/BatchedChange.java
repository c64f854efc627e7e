package dev.cairn.index.objects;

import dev.cairn.index.objects.internal.commit.ChangePlan;
import dev.cairn.index.objects.internal.record.Headers;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.Version;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One change of a {@link CommitBatch}: a version that needs no file, an upload, or with neither only metadata. */
record BatchedChange(
        Key key,
        Headers metadata,
        @Nullable Version version,
        @Nullable TempFile upload) {
    /** Roughly the heap that a change takes, apart from its metadata and its content. */
    static final int OVERHEAD_BYTES = 256;

    long sizeBytes() {
        return (long) OVERHEAD_BYTES + metadata.bytes().length + (version == null ? 0 : version.inlineContent().length);
    }

    boolean isDeletion() {
        return version != null && version.deleted();
    }

    /** Plans the change, and returns whether it wins. Its upload, if it has one, has been synced by now. */
    boolean addTo(ChangePlan plan) throws IOException {
        if (upload != null) {
            return plan.commit(key.high(), key.low(), key.shard(), upload.finish(), metadata, upload.temporary());
        }
        if (version != null) {
            return plan.commit(key.high(), key.low(), key.shard(), version, metadata, null);
        }
        return plan.updateMetadata(key, metadata, UnknownKeyException::new);
    }
}
