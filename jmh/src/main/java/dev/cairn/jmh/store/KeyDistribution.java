package dev.cairn.jmh.store;

import dev.cairn.index.objects.ObjectKey;

/** The ways in which the hashes of a disk's objects may be spread. */
public enum KeyDistribution {
    /** Evenly, and ascending with the object's number, so that peers can be loaded in order. */
    UNIFORM,
    /** In a hundred of a million ring partitions, as on a real disk. */
    RING,
    /** Not spread at all: the hash is the object's number. */
    COUNTERS;

    public static final int RING_PART_POWER = 20;

    long high(long number, long count) {
        return switch (this) {
            case UNIFORM -> number * Long.divideUnsigned(-1, count) + (scramble(~number) >>> 32);
            case RING -> scramble(number % 100) << (64 - RING_PART_POWER) | scramble(~number) >>> RING_PART_POWER;
            case COUNTERS -> 0;
        };
    }

    long low(long number) {
        return this == COUNTERS ? number : scramble(number);
    }

    public ObjectKey key(long number, long count) {
        return new ObjectKey(high(number, count), low(number), 0);
    }

    static long scramble(long number) {
        long product = (number + 1) * 0x9E37_79B9_7F4A_7C15L;
        return (product ^ (product >>> 29)) * 0xBF58_476D_1CE4_E5B9L;
    }
}
