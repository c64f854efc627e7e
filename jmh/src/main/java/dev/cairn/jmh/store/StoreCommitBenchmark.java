package dev.cairn.jmh.store;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Times the commit of a new object to the index, without writing any content. */
@State(Scope.Benchmark)
public class StoreCommitBenchmark {
    private static final int MANY = 1000;

    @Param("CAIRN")
    public Engine engine;

    @Param("")
    public String directory;

    @Param("false")
    public boolean sync;

    private final long[] highs = new long[MANY];
    private final long[] lows = new long[MANY];
    private ObjectIndex index;

    @Setup
    public void setUp() throws Exception {
        index = engine.open(Path.of(directory), sync);
        index.commit(1, 2, 5);
        index.commit(1, 2, 4);
        index.requireStored(1, 2, 5);
        index.commitMany(new long[] {1, 3}, new long[] {2, 4}, 4);
        index.requireStored(1, 2, 5);
        index.requireStored(3, 4, 4);
    }

    @TearDown
    public void tearDown() {
        index.close();
    }

    @Benchmark
    public void commit() throws Exception {
        index.commit(
                ThreadLocalRandom.current().nextLong(),
                ThreadLocalRandom.current().nextLong(),
                1);
    }

    /** For one thread. */
    @Benchmark
    @OperationsPerInvocation(MANY)
    public void commitMany() throws Exception {
        Arrays.setAll(highs, _ -> ThreadLocalRandom.current().nextLong());
        Arrays.setAll(lows, _ -> ThreadLocalRandom.current().nextLong());
        index.commitMany(highs, lows, 1);
    }
}
