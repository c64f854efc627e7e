package dev.cairn.dbfile.internal.usage;

import dev.cairn.dbfile.internal.sort.TopK;

/** Keeps the tallies of the greatest magnitude, off the heap. Equal ones stay in the order in which they came. */
public final class Leaders implements AutoCloseable {
    private final TallyList tallies = new TallyList();
    private final Tally scratch = new Tally();
    private final TopK<RuntimeException> greatest;

    /** Keeps up to {@code limit} tallies, which must be at least 1. */
    public Leaders(long limit) {
        greatest =
                new TopK<>(limit, 1, (number, _) -> tallies.get(number, scratch).magnitude());
    }

    /** Whether a tally of this magnitude could still be among the greatest. A tie loses to the earlier tally. */
    boolean admits(long magnitude) {
        return magnitude > greatest.floor();
    }

    void offer(Tally tally) {
        if (admits(tally.magnitude())) {
            greatest.add(tally.magnitude(), tallies.add(tally));
        }
    }

    /** Puts the greatest first, and returns how many there are. */
    public long sort() {
        return greatest.sort();
    }

    /** The tally at a rank, which is valid until the next call. */
    public Tally get(long rank) {
        return tallies.get(greatest.value(rank), scratch);
    }

    @Override
    public void close() {
        tallies.close();
        greatest.close();
    }
}
