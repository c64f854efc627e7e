package dev.cairn.index.objects.internal.upkeep;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.Frame;
import dev.cairn.index.internal.log.Label;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.log.RecordBuffer;
import dev.cairn.index.internal.log.RecordVisitor;
import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.health.DamageRegister;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.ItemRecord;
import java.io.IOException;
import java.util.NavigableSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Reads the log to find damaged records that no lookup has met, and notes them in the {@link DamageRegister}. */
public final class Scrubber {
    private static final long UNBOUNDED = Long.MAX_VALUE;

    /** A pause is cut into steps, so that neither closing nor a compaction waits long for the scrub. */
    private static final long LONGEST_PAUSE_NANOS = 20_000_000;

    private static final int BYTES_BETWEEN_PAUSES = 16 * 1024;

    private final MappedLog log;
    private final Catalog catalog;
    private final Gate gate;

    /** The segments with records that the opening skipped, and that have not been read since. */
    private final NavigableSet<Long> unread = new ConcurrentSkipListSet<>();

    /** Takes the location of the first record that the opening read, or 0 if it read them all. */
    public Scrubber(Catalog catalog, Gate gate, long replayedFrom) {
        this.log = catalog.log;
        this.catalog = catalog;
        this.gate = gate;
        for (long segment = log.firstSegment(); segment <= Frame.segmentOf(replayedFrom); segment++) {
            unread.add(segment);
        }
    }

    /** Reads what the opening skipped and is still unread, as fast as it can. */
    public void catchUp() throws IOException {
        if (!unread.isEmpty()) {
            synchronized (this) {
                catchUp(UNBOUNDED);
            }
        }
    }

    /** Reads the same at a bounded rate, from a random segment on, so that frequent restarts starve no segment. */
    public void catchUp(long bytesPerSecond) throws IOException {
        long start = ThreadLocalRandom.current().nextLong(log.firstSegment(), log.lastSegment() + 1);
        for (long segment : unread.tailSet(start)) {
            scrub(segment, bytesPerSecond);
        }
        for (long segment : unread) {
            scrub(segment, bytesPerSecond);
        }
    }

    public void scrubAll(long bytesPerSecond) throws IOException {
        for (long segment = log.firstSegment(), last = log.lastSegment(); segment <= last; segment++) {
            scrub(segment, bytesPerSecond);
        }
    }

    private void scrub(long segment, long bytesPerSecond) throws IOException {
        gate.run(() -> {
            if (!new SegmentScrub(segment, bytesPerSecond).run() && segment >= log.firstSegment()) {
                ItemBuffer item = new ItemBuffer();
                catalog.forEachKeyIn(segment, gate, key -> catalog.locate(key, item));
            }
            unread.remove(segment);
        });
    }

    /** Looks up the key of each damaged record, which notes the damage unless the record is dead. */
    private final class SegmentScrub implements RecordVisitor {
        private final long segment;
        private final long bytesPerSecond;
        private final ItemBuffer item = new ItemBuffer();
        private long lastPauseNanos = System.nanoTime();
        private long bytesSincePause;

        SegmentScrub(long segment, long bytesPerSecond) {
            this.segment = segment;
            this.bytesPerSecond = bytesPerSecond;
        }

        /** Returns false if there is damage without a label, so that only the tables can say whose it is. */
        boolean run() {
            try {
                log.visitSegment(segment, this);
                catalog.damage.forgetUnreplayable(segment);
                return true;
            } catch (StoreFormatException unlabelled) {
                catalog.damage.noteUnreplayable(segment, String.valueOf(unlabelled.getMessage()));
                return false;
            } catch (IOException unreadable) {
                return false;
            }
        }

        @Override
        public void visit(long location, RecordBuffer record) throws IOException {
            bytesSincePause += Frame.BYTES + record.length();
            if (bytesSincePause >= BYTES_BETWEEN_PAUSES) {
                pause();
            }
        }

        @Override
        public boolean visitDamage(long location, @Nullable Label label) throws IOException {
            gate.requireOpen();
            if (label == null || !ItemRecord.isLabel(label.start())) {
                return false;
            }
            catalog.locate(ItemRecord.key(label.start()), item);
            return true;
        }

        private void pause() throws IOException {
            long dueNanos = lastPauseNanos + bytesSincePause * 1_000_000_000 / bytesPerSecond;
            do {
                gate.requireOpen();
                if (segment < log.firstSegment()) {
                    // A full disk gets the segment's space back only when its file is closed.
                    throw new IOException("the segment has been compacted");
                }
                LockSupport.parkNanos(Math.min(dueNanos - System.nanoTime(), LONGEST_PAUSE_NANOS));
            } while (System.nanoTime() - dueNanos < 0);
            lastPauseNanos = System.nanoTime();
            bytesSincePause = 0;
        }
    }
}
