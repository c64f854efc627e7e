package dev.cairn.jmh.store;

import dev.cairn.index.objects.ItemHolder;
import dev.cairn.index.objects.LookupBatch;
import dev.cairn.jmh.harness.Answers;
import java.io.IOException;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Looks up the timestamp and the metadata bytes of a random object. */
@State(Scope.Benchmark)
public class StoreLookupBenchmark {
    private static final int MANY = 32;

    @Param("CAIRN")
    public Engine engine;

    @Param("UNIFORM")
    public KeyDistribution keys;

    @Param("1000000")
    public int count;

    private final SplittableRandom random = new SplittableRandom(1);
    private final byte[] metadata = new byte[ObjectIndex.METADATA_BYTES];
    private final LookupBatch batch = new LookupBatch(MANY);
    private ObjectIndex index;

    @Setup
    public void setUp() throws Exception {
        index = engine.open(engine.loaded(keys, count), false);
        // Every page is touched, so that no side is measured while its mapping or its cache fills.
        for (long number = 0; number < count; number += 15) {
            Answers.requireEqual(lookup(number), number + 1, "a timestamp");
        }
        for (long number = 0; number < count; number += 1 + count / 1000) {
            index.requireStored(keys.high(number, count), keys.low(number), number + 1);
        }
    }

    @TearDown
    public void tearDown() {
        index.close();
    }

    private long lookup(long number) throws Exception {
        return index.lookup(keys.high(number, count), keys.low(number), metadata);
    }

    @Benchmark
    public long lookup() throws Exception {
        return lookup(random.nextInt(count));
    }

    /** The same for many keys at a time. It works only with {@link Engine#CAIRN}. */
    @Benchmark
    @OperationsPerInvocation(MANY)
    public long lookupMany() throws IOException {
        long expected = 0;
        batch.clear();
        for (int i = 0; i < MANY; i++) {
            long number = random.nextInt(count);
            batch.add(keys.high(number, count), keys.low(number), 0);
            expected += number + 1;
        }
        long timestamps = ((CairnIndex) index).lookup(batch, metadata);
        if (timestamps != expected) {
            throw new IllegalStateException("the timestamps add up to " + timestamps + ", not " + expected);
        }
        return timestamps;
    }

    @State(Scope.Thread)
    public static class Reader {
        final SplittableRandom random = new SplittableRandom();
        final byte[] metadata = new byte[ObjectIndex.METADATA_BYTES];
        final ItemHolder holder = new ItemHolder();
    }

    /** The same lookup, safe for any number of threads. It works only with {@link Engine#CAIRN}. */
    @Benchmark
    public long sharedLookup(Reader reader) throws IOException {
        long number = reader.random.nextInt(count);
        return ((CairnIndex) index).lookup(keys.high(number, count), keys.low(number), reader.metadata, reader.holder);
    }
}
