package dev.cairn.jmh.harness;

/** How much data and time a run gets. */
public enum Scale {
    /** The sizes that the targets are stated for. */
    FULL,
    /** Smaller data and fewer repeats. */
    QUICK,
    /** Just enough to see that every benchmark works. Its figures mean nothing. */
    SMOKE;

    public int pick(int full, int quick, int smoke) {
        return switch (this) {
            case FULL -> full;
            case QUICK -> quick;
            case SMOKE -> smoke;
        };
    }
}
