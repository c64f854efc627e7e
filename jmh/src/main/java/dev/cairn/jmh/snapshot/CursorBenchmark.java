package dev.cairn.jmh.snapshot;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.jmh.harness.Answers;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Reads the size of the entry at a random index: through a cursor, and by the two raw memory reads that any reader
 * needs, one for the entry's offset and one for its size.
 */
@State(Scope.Thread)
public class CursorBenchmark {
    private static final int PICKS = 1 << 22;

    @Param("")
    public String file;

    private Snapshot snapshot;
    private EntryCursor cursor;
    private MemorySegment mapping;
    private long firstOffsetField;
    private int[] picks;
    private int position;

    @Setup
    public void setUp() throws IOException {
        snapshot = Snapshot.open(Path.of(file));
        cursor = snapshot.cursor();
        try (FileChannel channel = FileChannel.open(Path.of(file))) {
            mapping = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), Arena.ofAuto());
        }
        firstOffsetField = Integer.toUnsignedLong(mapping.get(JAVA_INT_UNALIGNED, 22)) + 4 + 20;
        picks = new SplittableRandom(1)
                .ints(PICKS, 0, (int) snapshot.entryCount())
                .toArray();
        // This also faults in both mappings.
        for (int i = 0; i < Math.min(PICKS, snapshot.entryCount()); i++) {
            long ours = cursor();
            position--;
            Answers.requireEqual(ours, rawReads(), "a size");
        }
    }

    @TearDown
    public void tearDown() {
        snapshot.close();
    }

    @Benchmark
    public long cursor() throws IOException {
        cursor.moveTo(picks[position++ & (PICKS - 1)]);
        return cursor.sizeBytes();
    }

    @Benchmark
    public long rawReads() {
        int offset = mapping.get(JAVA_INT_UNALIGNED, firstOffsetField + 24L * picks[position++ & (PICKS - 1)]);
        return mapping.get(JAVA_LONG_UNALIGNED, Integer.toUnsignedLong(offset) + 20);
    }
}
