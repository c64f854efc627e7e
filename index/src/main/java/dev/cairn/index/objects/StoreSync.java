package dev.cairn.index.objects;

import dev.cairn.index.objects.internal.catalog.ItemCursor;
import dev.cairn.index.objects.internal.engine.OpenStore;
import dev.cairn.index.objects.internal.engine.StoreOpener;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.KeyRange;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Brings all that one store knows into another, a partition at a time, as a replicator would over a network. */
final class StoreSync {
    private static final int MAX_ATTEMPTS = 100;

    private final OpenStore from;
    private final OpenStore to;
    private final BiConsumer<ObjectKey, IOException> listener;
    private final int partPower;

    /** Where items are read: the source, or a later view of it once the source cannot be refreshed. */
    private OpenStore latest;

    private long partitionCount;
    private long differingCount;
    private long updatedCount;
    private long repairedCount;
    private long failedCount;

    StoreSync(OpenStore from, OpenStore to, BiConsumer<ObjectKey, IOException> listener) {
        to.writer().gate.requireOpen();
        this.from = from;
        this.latest = from;
        this.to = to;
        this.listener = Objects.requireNonNull(listener);
        this.partPower = from.layout.ringPartPower();
    }

    SyncResult run() throws IOException {
        // A digest shows only known damage, so the scrub must first have read what each opening skipped.
        from.scrubber.catchUp();
        to.scrubber.catchUp();
        try {
            for (int part = 0; part < from.catalog.partCount(); part++) {
                int number = part;
                for (long partition : from.gate.inside(() -> from.catalog.occupiedPartitions(number))) {
                    sync(partition);
                }
            }
        } finally {
            closeOwnView();
        }
        new ContentReader(to).recheckKnownDamage();
        return new SyncResult(partitionCount, differingCount, updatedCount, repairedCount, failedCount);
    }

    private void closeOwnView() throws IOException {
        if (latest != from) {
            latest.close();
        }
    }

    private void sync(long partition) throws IOException {
        partitionCount++;
        if (from.digests(partition, partPower).ofStates()
                == to.digests(partition, partPower).ofStates()) {
            return;
        }
        differingCount++;
        for (ItemCursor items = from.items(KeyRange.ofPartition(partition, partPower)); items.advance(); ) {
            sync(items.item().key());
        }
    }

    private void sync(Key key) throws IOException {
        for (int attempt = 1; ; attempt++) {
            ItemBuffer item = new ItemBuffer();
            if (!latest.locate(key, item)) {
                return;
            }
            IOException failure = item.isLost() ? latest.catalog.lost(item) : tryApply(ItemState.of(item));
            if (failure == null) {
                return;
            }
            if (attempt == MAX_ATTEMPTS || !hasChangedInSource(item, failure)) {
                failedCount++;
                listener.accept(ObjectKey.from(key), failure);
                return;
            }
        }
    }

    private boolean hasChangedInSource(ItemBuffer item, IOException failure) throws IOException {
        if (latest.view == null) {
            return !from.gate.inside(() -> from.catalog.isCurrent(item.key(), item.location()));
        }
        if (!(failure instanceof OutdatedViewException)) {
            return false;
        }
        if (!latest.view.refresh(_ -> {})) {
            OpenStore later = StoreOpener.openView(latest.settings);
            closeOwnView();
            latest = later;
        }
        return true;
    }

    /** Returns a failure of this item alone, or null. The target's failures are thrown, since all items meet them. */
    private @Nullable IOException tryApply(ItemState state) throws IOException {
        if (isSoundInTarget(state)) {
            return null;
        }
        SourceContent content = new SourceContent(state);
        try (content) {
            ApplyResult result = new StateApplier(to, state).apply(content::open);
            updatedCount += result == ApplyResult.UPDATED ? 1 : 0;
            repairedCount += result == ApplyResult.REPAIRED ? 1 : 0;
            return null;
        } catch (IOException failure) {
            if ((!content.failed && !(failure instanceof CorruptContentException))
                    || Thread.currentThread().isInterrupted()) {
                throw failure;
            }
            return failure;
        } catch (IllegalArgumentException tooMuchMetadata) {
            return new IOException(state.key() + ": " + tooMuchMetadata.getMessage(), tooMuchMetadata);
        }
    }

    private boolean isSoundInTarget(ItemState state) throws IOException {
        ItemBuffer item = new ItemBuffer();
        return to.locate(state.key().toKey(), item)
                && !item.isLost()
                && !to.catalog.damage.has(item.key())
                && ItemState.of(item).equals(state);
    }

    /** An item's content in the source. It records its failures, so that they can be told from the target's. */
    private final class SourceContent extends InputStream {
        private final ItemState state;
        private @Nullable StoredObject object;
        private InputStream stream = InputStream.nullInputStream();
        private boolean failed;

        SourceContent(ItemState state) {
            this.state = state;
        }

        InputStream open() throws IOException {
            failed = true;
            object = new ContentReader(latest).open(state.key().toKey());
            if (object == null) {
                throw new FileSystemException(state.key().toString(), null, "deleted while it was being copied");
            }
            stream = object.stream();
            failed = false;
            return this;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            failed = true;
            int count = stream.read(into, offset, length);
            failed = false;
            return count;
        }

        @Override
        public void close() throws IOException {
            if (object != null) {
                object.close();
            }
        }
    }
}
