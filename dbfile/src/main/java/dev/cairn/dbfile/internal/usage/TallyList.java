package dev.cairn.dbfile.internal.usage;

import dev.cairn.dbfile.internal.sort.LongList;

/** A growing list of copies of tallies, off the heap. */
final class TallyList implements AutoCloseable {
    private static final int WORDS = 4;

    private final LongList words = new LongList(64 * WORDS);

    /** Adds a copy and returns its number. There are under 2^32 entries, so position and count share a word. */
    long add(Tally tally) {
        long number = words.size() / WORDS;
        words.add(tally.position << Integer.SIZE | tally.entryCount);
        words.add((long) tally.pathLength << 2 | tally.side << 1 | (tally.directory ? 1 : 0));
        words.add(tally.bytes);
        words.add(tally.earlierBytes);
        return number;
    }

    Tally get(long number, Tally into) {
        long at = number * WORDS;
        into.position = words.get(at) >>> Integer.SIZE;
        into.entryCount = words.get(at) & 0xFFFF_FFFFL;
        into.pathLength = (int) (words.get(at + 1) >>> 2);
        into.side = (int) (words.get(at + 1) >>> 1) & 1;
        into.directory = (words.get(at + 1) & 1) != 0;
        into.bytes = words.get(at + 2);
        into.earlierBytes = words.get(at + 3);
        return into;
    }

    @Override
    public void close() {
        words.close();
    }
}
