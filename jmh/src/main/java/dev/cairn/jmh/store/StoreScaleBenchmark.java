package dev.cairn.jmh.store;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.jmh.harness.Answers;
import java.io.IOException;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Listing one of the hundred ring partitions that a disk holds, and taking its digest. */
@State(Scope.Thread)
public class StoreScaleBenchmark {
    @Param("1000000")
    public int count;

    private final SplittableRandom random = new SplittableRandom(1);
    private IndexDb db;

    @Setup
    public void setUp() throws IOException {
        db = IndexDb.open(Engine.CAIRN.loaded(KeyDistribution.RING, count));
        Answers.requireEqual(listPartition(), count / 100L, "the size of a partition");
    }

    @TearDown
    public void tearDown() throws IOException {
        db.close();
    }

    @Benchmark
    public long listPartition() {
        return db.list(db.partitionOf(KeyDistribution.RING.key(random.nextInt(count), count)))
                .count();
    }

    @Benchmark
    public long digest() throws IOException {
        return db.replicaDigest(db.partitionOf(KeyDistribution.RING.key(random.nextInt(count), count)));
    }
}
