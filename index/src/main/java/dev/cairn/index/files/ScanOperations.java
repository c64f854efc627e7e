package dev.cairn.index.files;

import dev.cairn.index.files.ScanReport.Change;
import dev.cairn.index.files.internal.fileops.UnconfirmedException;
import dev.cairn.index.files.internal.idlog.IdRecord;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.lifecycle.OpenDatabase;
import dev.cairn.index.files.internal.rescan.ScanKind;
import dev.cairn.index.files.internal.rescan.ScanSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The operations that deal with changes from outside, under the database's lock. */
record ScanOperations(OpenDatabase database, ItemIndex index, ItemLocator locator) {

    ScanReport scan(ItemId from, ScanPolicy policy, boolean recursive) throws IOException {
        ChangeLists changes = new ChangeLists(index.tree());
        ScanSummary summary = database.scan(locator.requireDirectory(from), recursive, kindOf(policy), changes);
        if (policy == ScanPolicy.REMOVE_NEW) {
            delete(changes.strangers());
        }
        commit(summary);
        return changes.toReport(from, recursive, summary);
    }

    private static ScanKind kindOf(ScanPolicy policy) {
        return switch (policy) {
            case DETECT_ONLY -> ScanKind.DETECT;
            case ADD_NEW -> ScanKind.ADD_NEW;
            case REMOVE_NEW -> ScanKind.KEEP_OUT_STRANGERS;
        };
    }

    List<Change> findStrangers(ItemId from, boolean recursive) throws IOException {
        ChangeLists changes = new ChangeLists(index.tree());
        commit(database.scan(locator.requireDirectory(from), recursive, ScanKind.FIND_STRANGERS, changes));
        return changes.strangers();
    }

    List<Change> indexAllButStrangers(ItemId from, boolean recursive) throws IOException {
        ChangeLists changes = new ChangeLists(index.tree());
        database.scan(locator.requireDirectory(from), recursive, ScanKind.KEEP_OUT_STRANGERS, changes);
        // A full disk is no failure here, because the caller's deletions may be what makes room for the log.
        index.log().commitIfPossible();
        return changes.strangers();
    }

    private void commit(ScanSummary summary) throws IOException {
        if (!summary.changedIds()) {
            index.log().commitIfPossible();
            return;
        }
        try {
            index.log().commit();
        } catch (IOException failure) {
            throw new UnconfirmedException("the index was brought up to date", failure);
        }
    }

    /** Deletes each topmost stranger with all that it holds. A failure to delete one does not stop the others. */
    private void delete(List<Change> strangers) throws IOException {
        List<Path> deleted = new ArrayList<>();
        Map<Path, IOException> failures = new LinkedHashMap<>();
        UnconfirmedException unconfirmed = null;
        Path top = null;
        for (Change stranger : strangers) {
            if (top != null && stranger.path().startsWith(top)) {
                continue;
            }
            top = stranger.path();
            try {
                Path path = index.paths().root().resolve(top);
                index.paths().requireDirectoriesUpToRoot(Objects.requireNonNull(path.getParent()));
                database.files().delete(path);
                deleted.add(top);
            } catch (UnconfirmedException gone) {
                deleted.add(top);
                unconfirmed = gone;
            } catch (IOException failure) {
                failures.put(top, failure);
            }
        }
        IOException failure = failures.isEmpty() ? unconfirmed : new IncompleteRemovalException(deleted, failures);
        if (failure != null) {
            index.log().commitIfPossible();
            throw failure;
        }
    }

    List<Change> lostItems() {
        List<Change> lost = new ArrayList<>();
        index.tree().lost.forEach(item -> lost.add(new Change(ItemId.of(index.tree(), item), locator.lastPath(item))));
        lost.sort(Comparator.comparing(Change::id));
        return lost;
    }

    long forgetLostItems() throws IOException {
        long count = index.tree().lost.size();
        if (count > 0) {
            index.log().commitThenApply(List.of(IdRecord.forgetAllLost()));
            index.log().commitIfPossible();
        }
        return count;
    }
}
