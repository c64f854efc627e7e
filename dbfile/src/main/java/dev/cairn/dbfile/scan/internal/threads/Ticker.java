package dev.cairn.dbfile.scan.internal.threads;

import java.io.IOException;

/** Lets the thread that started some long work report progress, and cancel the work. */
public interface Ticker {
    /** The longest that this thread may wait for other threads between two ticks. */
    long TICK_MILLIS = 100;

    /**
     * Called before the work begins, and then after every step or wait. An exception ends the work, and there must be
     * one if the thread has been interrupted.
     */
    void tick() throws IOException;
}
