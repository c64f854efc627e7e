package dev.cairn.dbfile.scan.internal.identity;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.match.UnicodeForms;
import dev.cairn.dbfile.internal.sort.BitArray;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.LongList;
import dev.cairn.dbfile.internal.sort.PairList;
import java.util.Arrays;
import java.util.function.LongPredicate;

/**
 * Pairs new regular files with old ones that have their name, size and time. Where several look the same, the names of
 * the directories above them decide, since a tree that is moved to another disk keeps those too.
 */
final class Namesakes implements AutoCloseable {
    /** Says whether a new file could be an old one. */
    interface Possibility {
        boolean allows(long oldIndex, long newIndex) throws FormatException;
    }

    /** Receives each pair. */
    interface Pairing {
        void found(long oldIndex, long newIndex);
    }

    private final Snapshot old;
    private final EntryCursor now;
    private final boolean anyBeyondAscii;
    private final LongList newFiles;
    private final BitArray pairedOld;
    private final BitArray pairedNew;

    Namesakes(Snapshot old, Snapshot current, boolean anyBeyondAscii) {
        this.old = old;
        this.now = current.cursor();
        this.anyBeyondAscii = anyBeyondAscii;
        this.newFiles = new LongList(16);
        this.pairedOld = new BitArray(old.entryCount() + 1);
        this.pairedNew = new BitArray(current.entryCount() + 1);
    }

    /** If the file has a predecessor already, both it and that predecessor are left out of the pairing. */
    void addNewFile(long index, long predecessor) throws FormatException {
        now.moveTo(index);
        if (predecessor != Predecessors.NONE) {
            pairedOld.set(predecessor);
        } else if (now.type() == FileType.REGULAR_FILE) {
            newFiles.add(index);
        }
    }

    /** Pairs those of the new files that are left with some of the old entries. */
    void pair(LongPredicate candidates, Possibility possibility, Pairing pairing) throws FormatException {
        boolean anyTie = true;
        for (int names = 1; anyTie; names++) {
            // Exact bytes are tried first, since they tell apart two files whose names differ only in Unicode form.
            anyTie = pairUnique(new Looks(names, false), candidates, possibility, pairing);
            if (anyBeyondAscii) {
                anyTie = pairUnique(new Looks(names, true), candidates, possibility, pairing);
            }
        }
    }

    /** Returns whether one more name might decide between files that look the same. */
    private boolean pairUnique(Looks looks, LongPredicate candidates, Possibility possibility, Pairing pairing)
            throws FormatException {
        try (PairList added = new PairList();
                PairList gone = new PairList()) {
            for (long at = 0; at < newFiles.size(); at++) {
                if (!pairedNew.get(newFiles.get(at))) {
                    now.moveTo(newFiles.get(at));
                    added.add(looks.of(now), now.index());
                }
            }
            for (EntryCursor entry = old.cursor(); added.size() > 0 && entry.next(); ) {
                long index = entry.index();
                if (candidates.test(index) && !pairedOld.get(index) && entry.type() == FileType.REGULAR_FILE) {
                    gone.add(looks.of(entry), index);
                }
            }
            GroupSort.sortByKey(added);
            GroupSort.sortByKey(gone);
            boolean anyTie = false;
            for (long at = 0; at < added.size(); at++) {
                long match = GroupSort.firstWithKey(gone, added.key(at));
                boolean possible = match < gone.size()
                        && gone.key(match) == added.key(at)
                        && possibility.allows(gone.value(match), added.value(at));
                if (possible && isOnlyOne(added, at) && isOnlyOne(gone, match)) {
                    pairedOld.set(gone.value(match));
                    pairedNew.set(added.value(at));
                    pairing.found(gone.value(match), added.value(at));
                } else if (possible && !anyTie) {
                    now.moveTo(added.value(at));
                    anyTie = looks.startIn(now.path().toBytes()) > 0;
                }
            }
            return anyTie;
        }
    }

    private static boolean isOnlyOne(PairList sorted, long at) {
        return (at == 0 || sorted.key(at - 1) != sorted.key(at))
                && (at + 1 == sorted.size() || sorted.key(at + 1) != sorted.key(at));
    }

    /** A hash of a file's size, its time, and the given number of names at the end of its path. */
    private record Looks(int names, boolean inAnyForm) {
        long of(EntryCursor entry) throws FormatException {
            long hash = Hashing.mix(entry.sizeBytes(), entry.modifiedSeconds());
            hash = Hashing.mix(hash, entry.modifiedNanos());
            byte[] path = entry.path().toBytes();
            byte[] end = Arrays.copyOfRange(path, startIn(path), path.length);
            for (byte b : inAnyForm ? UnicodeForms.composed(end, 0, end.length) : end) {
                hash = Hashing.mix(hash, b);
            }
            return hash;
        }

        int startIn(byte[] path) {
            int slashes = 0;
            for (int at = path.length - 1; at > 0; at--) {
                if (path[at] == '/' && ++slashes == names) {
                    return at + 1;
                }
            }
            return 0;
        }
    }

    @Override
    public void close() {
        newFiles.close();
        pairedOld.close();
        pairedNew.close();
    }
}
