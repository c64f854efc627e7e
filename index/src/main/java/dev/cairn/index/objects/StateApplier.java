package dev.cairn.index.objects;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.index.objects.internal.commit.ChangePlan;
import dev.cairn.index.objects.internal.engine.OpenStore;
import dev.cairn.index.objects.internal.engine.StoreWriter;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.ItemHistory;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.Version;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Applies a replica's state of one item. What to do is decided under the key's lock. If that needs the content, the
 * lock is released while the content is fetched, which is slow, and the decision is then made again.
 */
final class StateApplier {
    private static final int BUFFER_BYTES = 64 * 1024;

    private final OpenStore store;
    private final StoreWriter writer;
    private final Key key;
    private final ItemHistory incoming;

    /** The incoming content, once it has been fetched and checked. */
    private @Nullable TempFile fetched;

    private boolean usesFetched;

    StateApplier(OpenStore store, ItemState state) {
        this.store = store;
        this.writer = store.writer();
        this.key = state.key().toKey();
        this.incoming = state.history();
    }

    ApplyResult apply(ContentSource source) throws IOException {
        checkOwnCopy();
        ApplyResult result = decide();
        if (result != null) {
            return result;
        }
        Version expected = incoming.version();
        try (TempFile file = new TempFile(writer, key, expected.timestamp(), expected.sizeBytes())) {
            copy(source, file, expected.sizeBytes());
            Version received = file.finish();
            if (!received.isSameAs(expected)) {
                throw corrupt(CorruptContentException.describe(received.sizeBytes(), received.checksum()));
            }
            fetched = file;
            result = decide();
            if (usesFetched) {
                file.markPlaced();
            }
        }
        return Objects.requireNonNull(result, "a decision, once the content has been fetched");
    }

    /** Reads this store's own copy of the incoming version, so that any damage is known before the decision. */
    private void checkOwnCopy() throws IOException {
        ItemBuffer stored = new ItemBuffer();
        if (store.locate(key, stored)
                && !stored.isLost()
                && !stored.deleted()
                && stored.version().isSameAs(incoming.version())) {
            new ContentReader(store).verify(stored);
        }
    }

    private void copy(ContentSource source, TempFile file, long sizeBytes) throws IOException {
        byte[] buffer = new byte[(int) Math.min(sizeBytes, BUFFER_BYTES - 1) + 1];
        try (InputStream content = source.open()) {
            long left = sizeBytes;
            for (int count; (count = content.read(buffer)) >= 0; left -= count) {
                if (count > left) {
                    throw corrupt("more bytes");
                }
                file.write(ByteBuffer.wrap(buffer, 0, count));
            }
        }
    }

    private CorruptContentException corrupt(String found) {
        Version expected = incoming.version();
        return new CorruptContentException(
                "the content sent for " + key, expected.sizeBytes(), expected.checksum(), found);
    }

    /** Returns null, with nothing changed, if the content is needed and has not been fetched. */
    private @Nullable ApplyResult decide() throws IOException {
        ThrowingSupplier<@Nullable ApplyResult, IOException> change =
                () -> writer.committer.change(List.of(key), this::plan);
        return incoming.version().deleted() ? writer.changeThatFrees(change) : writer.change(change);
    }

    private @Nullable ApplyResult plan(ChangePlan plan) throws IOException {
        ItemBuffer stored = new ItemBuffer();
        if (!store.catalog.locate(key, stored)) {
            return takeVersion(plan, stored, incoming.join(incoming), ApplyResult.UPDATED);
        }
        if (stored.isLost()) {
            // An older state must not heal a lost item: it would hide the loss, and could bring a deleted object back.
            return ChangePlan.wins(incoming.version(), stored)
                    ? takeVersion(plan, stored, healed(stored), ApplyResult.REPAIRED)
                    : ApplyResult.UNCHANGED;
        }
        ItemHistory joined = stored.history().join(incoming);
        boolean damaged = store.catalog.damage.has(key) && !stored.deleted();
        if (!joined.version().isSameAs(stored.version())) {
            return takeVersion(plan, stored, joined, damaged ? ApplyResult.REPAIRED : ApplyResult.UPDATED);
        }
        if (damaged && joined.version().isSameAs(incoming.version())) {
            return takeVersion(plan, stored, joined, ApplyResult.REPAIRED);
        }
        return plan.amend(stored, joined) ? ApplyResult.UPDATED : ApplyResult.UNCHANGED;
    }

    /** The history that replaces a lost item. Of that, only a tombstone's deletion is known and still applies. */
    private ItemHistory healed(ItemBuffer lost) {
        return incoming.join(
                lost.deleted() && lost.timestamp() < incoming.version().timestamp() ? lost.history() : incoming);
    }

    private @Nullable ApplyResult takeVersion(
            ChangePlan plan, ItemBuffer stored, ItemHistory history, ApplyResult result) throws IOException {
        if (history.version().deleted()) {
            plan.supersede(key, stored, history, null);
        } else if (fetched == null) {
            return null;
        } else {
            plan.supersede(key, stored, history.with(named(fetched.finish(), stored)), fetched.temporary());
            usesFetched = true;
        }
        return result;
    }

    /**
     * Chooses the name of the content's file. A repair takes the bad file's name. Different content under the same
     * timestamp takes the other of the two names, or else a crash between the rename and the append would leave the old
     * record with the new content.
     */
    private static Version named(Version version, ItemBuffer stored) {
        if (version.kind() == ItemRecord.INLINE
                || stored.isEmpty()
                || !ItemRecord.isInFile(stored.kind())
                || stored.timestamp() != version.timestamp()) {
            return version;
        }
        if (stored.isLost() || stored.version().isSameAs(version)) {
            return version.as(stored.kind());
        }
        return version.as(stored.kind() == ItemRecord.IN_FILE ? ItemRecord.IN_SECOND_FILE : ItemRecord.IN_FILE);
    }
}
