package dev.cairn.dbfile.scan.internal.threads;

/** How many threads a pass starts with, and how many it may have if they leave the cores idle. */
public record ThreadCount(int initial, int most) {
    public static final int MAX = 256;

    /** About this many reads at once keep a solid-state or virtual disk busy, and more gain little. */
    private static final int READS_IN_FLIGHT = 32;

    public static ThreadCount exactly(int threads) {
        return new ThreadCount(threads, threads);
    }

    /** A thread for each core at first, since on a warm cache more would only compete with each other and the JIT. */
    public static ThreadCount automatic() {
        int cores = Math.min(MAX, Runtime.getRuntime().availableProcessors());
        return new ThreadCount(cores, Math.max(cores, READS_IN_FLIGHT));
    }

    public ThreadCount atMost(long limit) {
        return new ThreadCount((int) Math.min(initial, limit), (int) Math.min(most, limit));
    }

    public int spare() {
        return most - initial;
    }
}
