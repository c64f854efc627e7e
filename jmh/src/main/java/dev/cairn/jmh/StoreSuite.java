package dev.cairn.jmh;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.jmh.data.DataSetCache;
import dev.cairn.jmh.harness.Answers;
import dev.cairn.jmh.harness.JmhCase;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import dev.cairn.jmh.store.Engine;
import dev.cairn.jmh.store.KeyDistribution;
import dev.cairn.jmh.store.StoreCommitBenchmark;
import dev.cairn.jmh.store.StoreLookupBenchmark;
import dev.cairn.jmh.store.StorePutBenchmark;
import dev.cairn.jmh.store.StoreScaleBenchmark;
import dev.cairn.jmh.store.TwoReadsBenchmark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Measures IndexDb against its peers, with 150 bytes of metadata for each object. */
final class StoreSuite {
    static final String HEAP = "128m";

    private static final int THREADS = 16;

    private StoreSuite() {}

    static int count(Scale scale) {
        return scale.pick(10_000_000, 1_000_000, 2000);
    }

    static void lookups(Scale scale, Report report) throws IOException {
        String work = "IndexDb lookup, %,d objects".formatted(count(scale));
        // Load every store first, so that no long load separates the measurements that are compared.
        for (Engine engine : Engine.values()) {
            engine.loaded(KeyDistribution.UNIFORM, count(scale));
        }
        for (KeyDistribution keys : KeyDistribution.values()) {
            Engine.CAIRN.loaded(keys, count(scale));
        }
        JmhCase ours = JmhCase.of(StoreLookupBenchmark.class, "lookup")
                .with("count", count(scale))
                .heap(HEAP);
        List<Samples> times = JmhCase.inTurns(
                scale,
                ours,
                ours.with("engine", Engine.LMDB),
                ours.with("engine", Engine.ROCKSDB),
                ours.with("engine", Engine.SQLITE),
                JmhCase.of(TwoReadsBenchmark.class, "twoReads").with("count", count(scale)),
                ours.method("lookupMany"),
                ours.with("engine", Engine.CHRONICLE));
        report.add(work, times.get(0), "LMDB", times.get(1), Target.faster(2.5).withoutAllocation());
        report.add(work, times.get(0), "RocksDB", times.get(2), Target.SHOW_SPEEDUP);
        report.add(work, times.get(0), "SQLite", times.get(3), Target.SHOW_SPEEDUP);
        report.add(work, times.get(0), "Chronicle Map", times.get(6), Target.SHOW_SPEEDUP);
        report.addCheck(work, times.get(0), "two bare reads", times.get(4), Target.SHOW_COST);
        report.add(
                "IndexDb lookup, 32 at a time, per key",
                times.get(5),
                "LMDB",
                times.get(1),
                Target.faster(8).withoutAllocation());

        JmhCase shared = ours.method("sharedLookup");
        times = JmhCase.inTurns(
                scale,
                shared,
                shared.with("keys", KeyDistribution.RING),
                shared.with("keys", KeyDistribution.COUNTERS),
                shared.threads(2));
        Target even = Target.atMost(1.3).withoutAllocation();
        report.addCheck("lookup, 100 ring partitions", times.get(1), "uniform keys", times.get(0), even);
        report.addCheck("lookup, counters as hashes", times.get(2), "uniform keys", times.get(0), even);
        report.addCheck("lookups on two threads", times.get(3), "one thread", times.get(0), Target.SHOW_SPEEDUP);
    }

    static void commits(Scale scale, Report report) throws IOException {
        List<Path> copies = new ArrayList<>();
        List<JmhCase> unsynced = new ArrayList<>();
        for (Engine engine : List.of(Engine.CAIRN, Engine.SQLITE, Engine.ROCKSDB)) {
            copies.add(engine.copy(KeyDistribution.UNIFORM, count(scale)));
            unsynced.add(JmhCase.of(StoreCommitBenchmark.class, "commit")
                    .with("engine", engine)
                    .with("directory", copies.getLast())
                    .heap(HEAP));
        }
        Stream<JmhCase> synced =
                unsynced.stream().map(commits -> commits.with("sync", true).threads(THREADS));
        List<Samples> times = JmhCase.inTurns(scale, synced.toArray(JmhCase[]::new));
        report.add("synced commit, 16 threads", times.get(0), "SQLite", times.get(1), Target.faster(5));
        report.add(
                "synced commit, 16 threads",
                times.get(0),
                "RocksDB",
                times.get(2),
                Target.faster(1).stretchedTo(2));
        // Long enough to pay for checkpoints on our side, and for flushes and compactions on RocksDB's.
        unsynced.set(0, unsynced.getFirst().longer(4));
        unsynced.set(2, unsynced.getLast().longer(4));
        times = JmhCase.inTurns(scale, unsynced.toArray(JmhCase[]::new));
        report.add("commit without sync", times.get(0), "SQLite", times.get(1), Target.faster(10));
        report.add("commit without sync", times.get(0), "RocksDB", times.get(2), Target.faster(3));
        report.addCheck(
                "commit without sync, garbage",
                Samples.of(
                        Samples.Unit.BYTES, Objects.requireNonNull(times.get(0).allocatedBytes())),
                "the allowance",
                Samples.of(Samples.Unit.BYTES, 200),
                Target.atMost(1));
        Stream<JmhCase> batches =
                unsynced.stream().map(commits -> commits.method("commitMany").with("sync", true));
        times = JmhCase.inTurns(scale, batches.toArray(JmhCase[]::new));
        String work = "synced batches of 1,000, per commit";
        report.add(work, times.get(0), "SQLite", times.get(1), Target.SHOW_SPEEDUP);
        report.add(work, times.get(0), "RocksDB", times.get(2), Target.faster(1.5));
        for (Path copy : copies) {
            DataSetCache.remove(copy);
        }

        JmhCase put = JmhCase.of(StorePutBenchmark.class, "put").heap(HEAP).threads(THREADS);
        times = JmhCase.inTurns(scale, put.with("inlineLimit", 4096), put);
        report.addCheck(
                "synced 4 KiB put, 16 threads, inline", times.get(0), "a file each", times.get(1), Target.faster(4));
    }

    static void scale(Scale scale, Report report) throws IOException {
        int count = count(scale);
        List<Samples> listings = JmhCase.inTurns(scale, listing(count), listing(count / 10));
        report.addCheck(
                "listing a partition, per item",
                listings.get(0).dividedBy(count / 100.0),
                "a tenth as many",
                listings.get(1).dividedBy(count / 1000.0),
                Target.atMost(1.5));
        List<Samples> digests = JmhCase.inTurns(
                scale,
                listing(count).method("digest"),
                listing(Math.max(count / 100, 100)).method("digest"));
        report.addCheck(
                "a partition's digest", digests.get(0), "a hundredth as many", digests.get(1), Target.atMost(1.5));

        try (IndexDb db = IndexDb.open(Engine.CAIRN.loaded(KeyDistribution.UNIFORM, count))) {
            Answers.requireEqual(db.partitions().count() > 0, true, "whether the tables are loaded");
            Samples perObject =
                    Samples.of(Samples.Unit.BYTES, (double) db.counters().offHeapBytes() / count);
            report.addCheck(
                    "off-heap memory an object",
                    perObject,
                    "the budget",
                    Samples.of(Samples.Unit.BYTES, 96),
                    Target.atMost(1));
        }
    }

    private static JmhCase listing(int count) throws IOException {
        Engine.CAIRN.loaded(KeyDistribution.RING, count);
        return JmhCase.of(StoreScaleBenchmark.class, "listPartition")
                .with("count", count)
                .heap(HEAP);
    }
}
