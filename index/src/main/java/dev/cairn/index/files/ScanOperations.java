package dev.cairn.index.files;

import dev.cairn.index.files.ChangeScan.Purpose;
import dev.cairn.index.files.ScanReport.Change;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The operations that deal with changes from outside, under the database's lock. */
record ScanOperations(OpenDatabase database) {

    ScanReport scan(int top, ScanPolicy policy, boolean recursive) throws IOException {
        ChangeScan.Result result = new ChangeScan(database, policy, Purpose.REPORT).scan(top, recursive);
        if (policy == ScanPolicy.REMOVE_NEW) {
            delete(result.strangers());
        }
        commit(result);
        return result.report();
    }

    List<Change> findStrangers(int top, boolean recursive) throws IOException {
        ChangeScan.Result result =
                new ChangeScan(database, ScanPolicy.DETECT_ONLY, Purpose.FIND_STRANGERS).scan(top, recursive);
        commit(result);
        return result.strangers();
    }

    /** A full disk is no failure here, because the deletions that follow may be what makes room for the log. */
    List<Change> indexAllButStrangers(int top, boolean recursive) throws IOException {
        ChangeScan.Result result = new ChangeScan(database, ScanPolicy.REMOVE_NEW, Purpose.REPORT).scan(top, recursive);
        database.log.commitIfPossible();
        return result.strangers();
    }

    private void commit(ChangeScan.Result result) throws IOException {
        if (!result.changedIds()) {
            database.log.commitIfPossible();
            return;
        }
        try {
            database.log.commit();
        } catch (IOException failure) {
            throw new UnconfirmedChangeException("the index was brought up to date", failure);
        }
    }

    /** Each is deleted on its own, so one that fails does not spare the others. */
    private void delete(List<Change> strangers) throws IOException {
        List<Path> deleted = new ArrayList<>();
        Map<Path, IOException> failures = new LinkedHashMap<>();
        UnconfirmedChangeException unconfirmed = null;
        Path top = null;
        for (Change stranger : strangers) {
            if (top != null && stranger.path().startsWith(top)) {
                continue;
            }
            top = stranger.path();
            try {
                Path path = database.locator.root().resolve(top);
                database.locator.requireDirectoriesUpToRoot(Objects.requireNonNull(path.getParent()));
                database.files.delete(path);
                deleted.add(top);
            } catch (UnconfirmedChangeException gone) {
                deleted.add(top);
                unconfirmed = gone;
            } catch (IOException failure) {
                failures.put(top, failure);
            }
        }
        IOException failure = failures.isEmpty() ? unconfirmed : new IncompleteRemovalException(deleted, failures);
        if (failure != null) {
            database.log.commitIfPossible();
            throw failure;
        }
    }

    List<Change> lostItems() {
        List<Change> lost = new ArrayList<>();
        database.tree.lost.forEach(
                item -> lost.add(new Change(database.tree.id(item), database.locator.lastPath(item))));
        lost.sort(Comparator.comparing(Change::id));
        return lost;
    }

    long forgetLostItems() throws IOException {
        long count = database.tree.lost.size();
        if (count > 0) {
            database.log.commitThenApply(List.of(IdRecord.forgetAllLost()));
            database.log.commitIfPossible();
        }
        return count;
    }
}
