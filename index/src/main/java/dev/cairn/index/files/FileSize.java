package dev.cairn.index.files;

import java.util.Locale;

/**
 * An exact size in bytes that prints as a whole number of the largest SI unit that fits: 1,999 bytes is {@code 1
 * kilobyte}.
 *
 * @param bytes the exact size
 */
public record FileSize(long bytes) {

    /** The units, each a thousand of the one before. */
    public enum Unit {
        /** One byte. */
        BYTE(0),
        /** A thousand bytes. */
        KILOBYTE(1),
        /** A thousand kilobytes. */
        MEGABYTE(2),
        /** A thousand megabytes. */
        GIGABYTE(3),
        /** A thousand gigabytes. */
        TERABYTE(4),
        /** A thousand terabytes. */
        PETABYTE(5);

        private final long bytes;

        Unit(int power) {
            bytes = Math.powExact(1000L, power);
        }
    }

    /** The largest unit that is no greater than this size, or {@link Unit#BYTE} for a size of zero. */
    public Unit unit() {
        Unit largest = Unit.BYTE;
        for (Unit unit : Unit.values()) {
            largest = bytes >= unit.bytes ? unit : largest;
        }
        return largest;
    }

    /** The size in its own {@link #unit}, rounded down. */
    public long amount() {
        return in(unit());
    }

    /** The size in any unit, rounded down. */
    public long in(Unit unit) {
        return bytes / unit.bytes;
    }

    /** The name of its unit, such as {@code kilobyte}, in the plural unless the amount is 1. */
    public String unitName() {
        return unit().name().toLowerCase(Locale.ROOT) + (amount() == 1 ? "" : "s");
    }

    @Override
    public String toString() {
        return amount() + " " + unitName();
    }
}
