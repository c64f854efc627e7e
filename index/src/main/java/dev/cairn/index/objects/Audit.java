package dev.cairn.index.objects;

import dev.cairn.index.objects.AuditFinding.Kind;
import dev.cairn.index.objects.internal.catalog.ItemCursor;
import dev.cairn.index.objects.internal.commit.Committer;
import dev.cairn.index.objects.internal.content.ContentFiles;
import dev.cairn.index.objects.internal.engine.OpenStore;
import dev.cairn.index.objects.internal.engine.StoreView;
import dev.cairn.index.objects.internal.health.DamageRegister.Place;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.Key;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Checks that every item has its record and content, and every content file its item, while the store is in use. */
final class Audit {
    private static final int MAX_SUSPECTS = 10_000;

    private final OpenStore store;
    private final ContentReader contents;
    private final Consumer<AuditFinding> listener;

    /** Files that a view finds missing or orphaned. They are reported only if no later change explains them. */
    private final List<AuditFinding> suspects = new ArrayList<>();

    Audit(OpenStore store, Consumer<AuditFinding> listener) {
        this.store = store;
        this.contents = new ContentReader(store);
        this.listener = Objects.requireNonNull(listener);
    }

    void run() throws IOException {
        contents.recheckKnownDamage();
        checkItems();
        findOrphans(false);
        reportSuspects();
    }

    private void checkItems() throws IOException {
        for (ItemCursor items = store.allItems(); items.advance(); ) {
            ItemBuffer item = items.item();
            if (item.isLost()) {
                listener.accept(AuditFinding.ofRecord(store, item));
                continue;
            }
            // The record has just been read, so an earlier failure to read its page was transient.
            store.catalog.damage.forget(item.key(), Place.RECORD);
            AuditFinding finding = item.deleted() ? null : contents.verify(item);
            if (finding != null) {
                report(finding);
            }
        }
    }

    /** Reports each orphan, or with {@code remove} each that it deletes. Files with foreign names are never deleted. */
    void findOrphans(boolean remove) throws IOException {
        for (Path directory : store.files.directories()) {
            // A copy of a store may lack its empty directories, and a read-only view does not make them.
            if (Files.notExists(directory)) {
                continue;
            }
            try (DirectoryStream<Path> files = Files.newDirectoryStream(directory)) {
                for (Path file : files) {
                    Key key = ContentFiles.keyOf(file);
                    if (key == null ? !remove : store.gate.inside(() -> handleIfOrphan(key, file, remove))) {
                        report(new AuditFinding(Kind.ORPHANED, file, Optional.empty()));
                    }
                }
            }
        }
    }

    /** A writer decides under the key's lock, because a commit's file has no record between rename and append. */
    private boolean handleIfOrphan(Key key, Path file, boolean remove) throws IOException {
        if (store.view != null) {
            return isOrphan(key, file);
        }
        Committer committer = store.writer().committer;
        return committer.locks().holding(key, () -> {
            if (!isOrphan(key, file) || (remove && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))) {
                return false;
            }
            if (remove) {
                // After a failure that left the log's end unknown, the file may belong to a record after all.
                committer.log().requireUsable();
                store.files.disk.delete(file);
            }
            return true;
        });
    }

    /** No file of a lost item is an orphan, since any of them may be its content. */
    private boolean isOrphan(Key key, Path file) throws IOException {
        ItemBuffer stored = new ItemBuffer();
        boolean owned =
                store.catalog.locate(key, stored) && (stored.isLost() || file.equals(store.files.pathOf(stored)));
        return !owned && Files.exists(file, LinkOption.NOFOLLOW_LINKS);
    }

    private void report(AuditFinding finding) throws IOException {
        boolean mayBeOutdated = finding.kind() == Kind.MISSING || finding.kind() == Kind.ORPHANED;
        if (store.view == null || !mayBeOutdated || ContentFiles.keyOf(finding.path()) == null) {
            listener.accept(finding);
            return;
        }
        suspects.add(finding);
        if (suspects.size() == MAX_SUSPECTS) {
            reportSuspects();
        }
    }

    private void reportSuspects() throws IOException {
        if (store.view == null || suspects.isEmpty()) {
            return;
        }
        Set<Key> keys = new HashSet<>();
        suspects.forEach(suspect -> keys.add(keyOf(suspect)));
        Set<Key> changed = store.view.changedAmong(keys);
        for (AuditFinding suspect : suspects) {
            if (changed.contains(keyOf(suspect))) {
                continue;
            }
            if (suspect.kind() == Kind.MISSING && !Files.exists(suspect.path())) {
                store.catalog.damage.note(keyOf(suspect), Place.CONTENT);
                listener.accept(suspect);
            } else if (suspect.kind() == Kind.ORPHANED && isOlderThan(store.view, suspect.path())) {
                listener.accept(suspect);
            }
        }
        suspects.clear();
    }

    private static Key keyOf(AuditFinding suspect) {
        return Objects.requireNonNull(ContentFiles.keyOf(suspect.path()));
    }

    /** Whether a file was there before the view opened. A younger one may belong to a commit that is under way. */
    private static boolean isOlderThan(StoreView view, Path file) throws IOException {
        try {
            return !Files.getLastModifiedTime(file, LinkOption.NOFOLLOW_LINKS)
                    .toInstant()
                    .isAfter(view.openedAt);
        } catch (NoSuchFileException removedMeanwhile) {
            return false;
        }
    }
}
