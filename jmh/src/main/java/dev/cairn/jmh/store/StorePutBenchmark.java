package dev.cairn.jmh.store;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.IndexDbOptions;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.index.objects.StoredObject;
import dev.cairn.jmh.data.DataSetCache;
import dev.cairn.jmh.harness.Answers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A synced put of 4 KiB, kept in the log or in a file of its own. */
@State(Scope.Benchmark)
public class StorePutBenchmark {
    @Param("0")
    public int inlineLimit;

    private final byte[] content = new byte[4096];
    private IndexDb db;

    @Setup
    public void setUp() throws IOException {
        new SplittableRandom(1).nextBytes(content);
        db = IndexDb.open(IndexDbOptions.in(DataSetCache.scratch("puts")).inlineLimit(inlineLimit));
        try (StoredObject object = db.openObject(put()).orElseThrow()) {
            Answers.requireEqual(object.stream().readAllBytes(), content, "the content");
        }
    }

    @TearDown
    public void tearDown() throws IOException {
        db.close();
        DataSetCache.scratch("puts");
    }

    @Benchmark
    public ObjectKey put() throws IOException {
        ObjectKey key = new ObjectKey(
                ThreadLocalRandom.current().nextLong(),
                ThreadLocalRandom.current().nextLong(),
                0);
        db.put(key, 1, ObjectIndex.METADATA, ByteBuffer.wrap(content));
        return key;
    }
}
