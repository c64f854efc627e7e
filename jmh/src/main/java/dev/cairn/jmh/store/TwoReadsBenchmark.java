package dev.cairn.jmh.store;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.cairn.core.internal.memory.TableMemory;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * The least that a lookup can cost on the machine in use: a read in a table with 16 bytes for each object, and then a
 * copy of one record from the mapped log. The second read depends on the first. One call does not depend on the
 * last, so the processor may overlap them, as it may with the lookups that this is compared with.
 */
@State(Scope.Thread)
public class TwoReadsBenchmark {
    private static final int RECORD_BYTES = 212;

    @Param("1000000")
    public int count;

    private final byte[] record = new byte[RECORD_BYTES];
    private MemorySegment table;
    private MemorySegment[] segments;
    private long calls;

    @Setup
    public void setUp() throws IOException {
        table = TableMemory.allocate(Arena.ofAuto(), 16L * count).fill((byte) 1);
        List<MemorySegment> mapped = new ArrayList<>();
        try (Stream<Path> files =
                Files.list(Engine.CAIRN.loaded(KeyDistribution.UNIFORM, count).resolve("db/log"))) {
            for (Path file :
                    files.filter(name -> name.toString().endsWith(".log")).toList()) {
                try (FileChannel channel = FileChannel.open(file)) {
                    mapped.add(channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), Arena.ofAuto()));
                    mapped.getLast().load();
                }
            }
        }
        segments = mapped.toArray(MemorySegment[]::new);
    }

    @Benchmark
    public long twoReads() {
        long hash = KeyDistribution.scramble(calls++);
        long place = KeyDistribution.scramble(
                hash + table.getAtIndex(JAVA_LONG, Math.unsignedMultiplyHigh(hash, 2L * count)));
        MemorySegment segment = segments[(int) Math.unsignedMultiplyHigh(place, segments.length)];
        long offset = Math.unsignedMultiplyHigh(place << 16, segment.byteSize() - RECORD_BYTES);
        MemorySegment.copy(segment, JAVA_BYTE, offset, record, 0, RECORD_BYTES);
        return (long) record[0] + record[RECORD_BYTES - 1];
    }
}
