package dev.cairn.dbfile.internal.search;

/** Numbers a segment's lists of blocks by a key's high bits. Keys that share a list only cost some wasted reads. */
final class Slots {
    /** A kind of key. Its slots take up a number of units that is a power of two. */
    enum Family {
        NAME_TRIGRAM(0, 2),
        DIRECTORY_TRIGRAM(4, 0),
        ID_START(5, 1),
        DIGEST_START(7, 1),
        DIGEST_SEQUEL(9, 1);

        private final int firstUnit;
        private final int unitBits;

        Family(int firstUnit, int unitBits) {
            this.firstUnit = firstUnit;
            this.unitBits = unitBits;
        }
    }

    /** The blocks with a path that is not all ASCII. */
    static final int BEYOND_ASCII = 0;

    /** The blocks with a digest that was pending or damaged. */
    static final int UNSOUND_DIGESTS = 1;

    private static final int FIXED_SLOTS = 2;
    private static final int UNITS = 11;
    private static final int MIN_UNIT_BITS = 8;

    /** A unit is as many slots as the segment has blocks, rounded up to a power of two, and at least 256. */
    private final int bitsOfUnit;

    Slots(int blockCount) {
        bitsOfUnit = Math.max(MIN_UNIT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(blockCount - 1));
    }

    int count() {
        return FIXED_SLOTS + (UNITS << bitsOfUnit);
    }

    int of(Family family, int key) {
        return first(family) + (key >>> shift(family));
    }

    int first(Family family) {
        return FIXED_SLOTS + (family.firstUnit << bitsOfUnit);
    }

    /** How many low bits of a key go unused. */
    int shift(Family family) {
        return Integer.SIZE - bitsOfUnit - family.unitBits;
    }
}
