package dev.cairn.tools.cli;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import java.lang.foreign.MemorySegment;

/**
 * The first access to a memory segment makes the JVM generate classes, which the start-up cache cannot
 * hold. Nearly every command needs them, so another core makes them while the arguments are parsed.
 */
public final class SegmentWarmUp implements Runnable {
    private SegmentWarmUp() {}

    public static void start() {
        if (Runtime.getRuntime().availableProcessors() > 1) {
            Thread thread = new Thread(new SegmentWarmUp(), "cairn-warm-up");
            thread.setDaemon(true);
            thread.start();
        }
    }

    @Override
    public void run() {
        MemorySegment segment = MemorySegment.ofArray(new byte[Long.BYTES]);
        MemorySegment.copy(segment, JAVA_BYTE, 0, new byte[Long.BYTES], 0, Long.BYTES);
        segment.get(JAVA_INT_UNALIGNED, 0);
    }
}
