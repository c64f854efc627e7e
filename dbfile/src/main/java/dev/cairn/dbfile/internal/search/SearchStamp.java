package dev.cairn.dbfile.internal.search;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.cairn.dbfile.internal.format.Header;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.concurrent.locks.LockSupport;

/**
 * The conditions under which a search part was written, which can change while the snapshot's checksum stays the same.
 *
 * @param modifiedNanos the snapshot's time of modification, the only sign that digests have been written since
 * @param originChecksum the CRC-32 of the origin, which no block covers
 * @param javaVersion the release of Java, whose version of Unicode decides how names beyond ASCII are folded
 * @param hadCompanion whether a companion could tell which digests were damaged
 */
public record SearchStamp(long modifiedNanos, int originChecksum, int javaVersion, boolean hadCompanion) {
    private static final long UNKNOWN_TIME = Long.MIN_VALUE;
    private static final long FINE_TICK_NANOS = MILLISECONDS.toNanos(20);
    private static final long COARSE_TICK_NANOS = SECONDS.toNanos(2);

    /** Call it before reading digests. It waits for the clock to tick, so that a later write changes the time. */
    public static SearchStamp take(SnapshotLayout layout, boolean hasCompanion) {
        long modified = modifiedNanos(layout);
        if (layout.hashes() != null && modified != UNKNOWN_TIME) {
            awaitNextTick(modified);
        }
        return new SearchStamp(
                modified, originChecksum(layout), Runtime.version().feature(), hasCompanion);
    }

    /** The wait is bounded, because the clock of a file server may be ahead of ours. */
    private static void awaitNextTick(long modifiedNanos) {
        long tick = modifiedNanos % SECONDS.toNanos(1) == 0 ? COARSE_TICK_NANOS : FINE_TICK_NANOS;
        long age = MILLISECONDS.toNanos(System.currentTimeMillis()) - modifiedNanos;
        long deadline = System.nanoTime() + tick - Math.clamp(age, 0, tick);
        while (deadline - System.nanoTime() > 0) {
            LockSupport.parkNanos(deadline - System.nanoTime());
        }
    }

    private static long modifiedNanos(SnapshotLayout layout) {
        try {
            return Files.getLastModifiedTime(layout.file().path()).to(NANOSECONDS);
        } catch (IOException goneSinceOpened) {
            return UNKNOWN_TIME;
        }
    }

    private static int originChecksum(SnapshotLayout layout) {
        return layout.file().crc32(Header.BYTES, layout.header().entriesOffset());
    }

    boolean matchesOrigin(SnapshotLayout layout) {
        return originChecksum == originChecksum(layout);
    }

    boolean matchesTime(SnapshotLayout layout) {
        return modifiedNanos != UNKNOWN_TIME && modifiedNanos == modifiedNanos(layout);
    }

    long seed(SnapshotLayout layout) {
        return modifiedNanos ^ (long) layout.header().checksum() << Integer.SIZE;
    }

    public static SearchStamp read(ByteBuffer in) {
        return new SearchStamp(in.getLong(), in.getInt(), in.getChar(), in.getChar() == 1);
    }

    public void write(ByteBuffer out) {
        out.putLong(modifiedNanos).putInt(originChecksum);
        out.putChar((char) javaVersion).putChar((char) (hadCompanion ? 1 : 0));
    }
}
