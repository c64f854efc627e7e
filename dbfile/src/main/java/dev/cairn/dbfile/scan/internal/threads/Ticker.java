package dev.cairn.dbfile.scan.internal.threads;

import java.io.IOException;

/** Lets the thread that started some long work report progress, and cancel the work. */
public interface Ticker {
    /** The longest that this thread may wait for other threads between two ticks. */
    long TICK_MILLIS = 100;

    /** Called before the work and after every step or wait. It throws to end the work, as it must on an interrupt. */
    void tick() throws IOException;
}
