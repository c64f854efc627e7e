package dev.cairn.dbfile.internal.spelling;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.PathBuffer;
import dev.cairn.dbfile.internal.match.UnicodeForms;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds chosen entries by any Unicode form of their paths, off the heap. It ignores ASCII paths. For one thread. */
public final class SpellingIndex implements AutoCloseable {
    /** Chooses among the entries that have a path in some form. It must not move the cursor. */
    public interface Filter {
        boolean accepts(EntryCursor entry) throws SnapshotFormatException;
    }

    private final EntryCursor found;

    /** The index of each entry, under a hash of its composed path. */
    private final PairList entries = new PairList();

    private boolean sorted;

    public SpellingIndex(Snapshot snapshot) {
        this.found = snapshot.cursor();
    }

    public static boolean hasOneForm(EntryCursor entry) throws SnapshotFormatException {
        PathBuffer path = entry.sharedPath();
        return UnicodeForms.isAscii(path.bytes(), 0, path.length());
    }

    public void add(EntryCursor entry) throws SnapshotFormatException {
        if (!hasOneForm(entry)) {
            entries.add(hashOf(composedPath(entry)), entry.index());
            sorted = false;
        }
    }

    public boolean isEmpty() {
        return entries.size() == 0;
    }

    /** A cursor, which the next call moves, on an accepted entry that has another's path in any form; or null. */
    public @Nullable EntryCursor find(EntryCursor wanted, Filter filter) throws SnapshotFormatException {
        if (isEmpty() || hasOneForm(wanted)) {
            return null;
        }
        if (!sorted) {
            GroupSort.sortByKey(entries);
            sorted = true;
        }
        byte[] path = composedPath(wanted);
        long hash = hashOf(path);
        for (long at = GroupSort.firstWithKey(entries, hash); at < entries.size() && entries.key(at) == hash; at++) {
            found.moveTo(entries.value(at));
            if (Arrays.equals(composedPath(found), path) && filter.accepts(found)) {
                return found;
            }
        }
        return null;
    }

    private static byte[] composedPath(EntryCursor entry) throws SnapshotFormatException {
        PathBuffer path = entry.sharedPath();
        return UnicodeForms.composed(path.bytes(), 0, path.length());
    }

    private static long hashOf(byte[] path) {
        long hash = 0;
        for (byte b : path) {
            hash = Hashing.mix(hash, b);
        }
        return hash;
    }

    @Override
    public void close() {
        entries.close();
    }
}
