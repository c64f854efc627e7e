package dev.cairn.index.objects;

import dev.cairn.core.internal.tree.SystemErrors;
import dev.cairn.index.objects.AuditFinding.Kind;
import dev.cairn.index.objects.internal.engine.OpenStore;
import dev.cairn.index.objects.internal.health.DamageRegister;
import dev.cairn.index.objects.internal.health.DamageRegister.Place;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.KeyRange;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Opens and verifies the content of items, and notes the damage that it meets. */
record ContentReader(OpenStore store) {
    /** Returns null for a key that is unknown or deleted. */
    @Nullable
    StoredObject open(Key key) throws IOException {
        ItemBuffer item = new ItemBuffer();
        while (store.lookup(key.high(), key.low(), key.shard(), item) && !item.deleted()) {
            try {
                return open(item);
            } catch (NoSuchFileException gone) {
                // An overwrite changes the table before it removes the old file, so the loop may find a new version.
                if (store.gate.inside(() -> store.catalog.isCurrent(key, item.location()))) {
                    throw explain(gone, item);
                }
            }
        }
        return null;
    }

    private IOException explain(NoSuchFileException gone, ItemBuffer item) throws IOException {
        Path file = Objects.requireNonNull(store.files.pathOf(item));
        if (store.view != null && (!store.view.changedAmong(Set.of(item.key())).isEmpty() || Files.exists(file))) {
            return new OutdatedViewException(file);
        }
        noteDamage(item);
        return gone;
    }

    private StoredObject open(ItemBuffer holder) throws IOException {
        return open(holder, () -> noteDamage(holder));
    }

    private StoredObject open(ItemBuffer holder, Runnable onDamage) throws IOException {
        Item item = Item.of(holder, store.files);
        FileChannel file =
                item.path().isPresent() ? FileChannel.open(item.path().get()) : null;
        return new StoredObject(item, holder, file, onDamage);
    }

    /**
     * Reads an object's content to its end. Returns what is wrong with it, or null if nothing is, or if it has just
     * been replaced. In a read-only view, a file that is missing may have been replaced since, and so is not noted.
     */
    @Nullable
    AuditFinding verify(ItemBuffer item) throws IOException {
        Kind kind;
        boolean opened = false;
        try (StoredObject object = open(item)) {
            opened = true;
            object.stream().transferTo(OutputStream.nullOutputStream());
            store.catalog.damage.forget(item.key(), Place.CONTENT);
            return null;
        } catch (ClosedChannelException interrupted) {
            throw interrupted;
        } catch (NoSuchFileException gone) {
            kind = Kind.MISSING;
        } catch (AccessDeniedException closedToUs) {
            // The file may well be sound, so it is not noted as damaged.
            return AuditFinding.of(Kind.UNREADABLE, Objects.requireNonNull(store.files.pathOf(item)), item);
        } catch (IOException failure) {
            if (SystemErrors.isOutOfDescriptors(failure)) {
                throw failure;
            }
            kind = opened ? Kind.CORRUPT : Kind.UNREADABLE;
        }
        boolean certain = kind != Kind.MISSING || store.view == null;
        if (certain && !noteDamage(item)) {
            return null;
        }
        Path file = store.files.pathOf(item);
        return file != null ? AuditFinding.of(kind, file, item) : AuditFinding.ofRecord(store, item);
    }

    /**
     * Forgets the damage to content that is no longer there. A file may have been put back by hand, and a crash can
     * leave the mark of an object that has been replaced or deleted.
     */
    void recheckKnownDamage() throws IOException {
        DamageRegister damage = store.catalog.damage;
        ItemBuffer item = new ItemBuffer();
        for (Key key : damage.keys(KeyRange.ALL, Place.CONTENT)) {
            if (!store.locate(key, item) || item.deleted() || isSound(item)) {
                damage.forget(key, Place.CONTENT);
            }
        }
    }

    /** Notes no damage, because a repair may replace the file while the bad one is being read. */
    private boolean isSound(ItemBuffer item) throws IOException {
        if (item.isLost()) {
            return false;
        }
        try (StoredObject object = open(item, () -> {})) {
            object.stream().transferTo(OutputStream.nullOutputStream());
            return true;
        } catch (ClosedChannelException interrupted) {
            throw interrupted;
        } catch (IOException stillDamaged) {
            return false;
        }
    }

    /** Returns false, and leaves no note, if the item no longer has this content. */
    private boolean noteDamage(ItemBuffer item) {
        return store.catalog.damage.noteIfCurrent(item.key(), Place.CONTENT, () -> isStillCurrent(item));
    }

    private boolean isStillCurrent(ItemBuffer item) {
        ItemBuffer now = new ItemBuffer();
        try {
            return store.locate(item.key(), now)
                    && now.kind() == item.kind()
                    && now.version().isSameAs(item.version());
        } catch (IOException | IllegalStateException unreadableOrClosed) {
            // An open object may outlive its store. The read that found the damage throws in any case.
            return true;
        }
    }
}
