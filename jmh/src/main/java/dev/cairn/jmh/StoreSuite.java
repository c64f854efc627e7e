package dev.cairn.jmh;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.jmh.data.Cache;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.Jmh;
import dev.cairn.jmh.harness.Race;
import dev.cairn.jmh.harness.Report;
import dev.cairn.jmh.harness.Samples;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.harness.Target;
import dev.cairn.jmh.store.Engine;
import dev.cairn.jmh.store.Keys;
import dev.cairn.jmh.store.StoreCommitBenchmark;
import dev.cairn.jmh.store.StoreLookupBenchmark;
import dev.cairn.jmh.store.StorePutBenchmark;
import dev.cairn.jmh.store.StoreScaleBenchmark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** IndexDb with 150 bytes of metadata an object. */
final class StoreSuite {
    private static final String HEAP = "128m";
    private static final int THREADS = 16;

    private StoreSuite() {}

    private static int count(Scale scale) {
        return scale.pick(10_000_000, 1_000_000, 2000);
    }

    static void lookups(Scale scale, Report report) throws IOException {
        String work = "IndexDb lookup, %,d objects".formatted(count(scale));
        // Loaded first, so that the measurements follow each other closely.
        for (Engine engine : Engine.values()) {
            engine.loaded(Keys.UNIFORM, count(scale));
        }
        for (Keys keys : Keys.values()) {
            Engine.CAIRN.loaded(keys, count(scale));
        }
        Jmh.Score ours = lookup(scale, Engine.CAIRN, Keys.UNIFORM);
        report.addAllocationFree(
                work,
                ours,
                "LMDB",
                lookup(scale, Engine.LMDB, Keys.UNIFORM),
                Target.faster(2).stretchedTo(4));
        report.addAllocationFree(work, ours, "RocksDB", lookup(scale, Engine.ROCKSDB, Keys.UNIFORM), Target.faster(8));
        report.addAllocationFree(work, ours, "SQLite", lookup(scale, Engine.SQLITE, Keys.UNIFORM), Target.faster(25));
        report.addAllocationFree(
                "lookup, 100 ring partitions",
                lookup(scale, Engine.CAIRN, Keys.RING),
                "uniform keys",
                ours,
                Target.atMost(1.3));
        report.addAllocationFree(
                "lookup, counters as hashes",
                lookup(scale, Engine.CAIRN, Keys.COUNTERS),
                "uniform keys",
                ours,
                Target.atMost(1.3));
    }

    private static Jmh.Score lookup(Scale scale, Engine engine, Keys keys) {
        return jmh(scale, StoreLookupBenchmark.class)
                .with("engine", engine)
                .with("keys", keys)
                .with("count", count(scale))
                .run("lookup");
    }

    private static Jmh jmh(Scale scale, Class<?> benchmark) {
        return new Jmh(scale, benchmark).heap(HEAP);
    }

    static void commits(Scale scale, Report report) throws IOException {
        List<Samples> ours = commitTimes(scale, Engine.CAIRN);
        List<Samples> rocks = commitTimes(scale, Engine.ROCKSDB);
        List<Samples> sqlite = commitTimes(scale, Engine.SQLITE);
        report.add("commit without sync", ours.get(0), "SQLite", sqlite.get(0), Target.faster(10));
        report.add("commit without sync", ours.get(0), "RocksDB", rocks.get(0), Target.faster(1));
        report.add("synced commit, 16 threads", ours.get(1), "SQLite", sqlite.get(1), Target.faster(5));
        report.add(
                "synced commit, 16 threads",
                ours.get(1),
                "RocksDB",
                rocks.get(1),
                Target.faster(1).stretchedTo(2));
        report.add(
                "synced 4 KiB put, 16 threads, inline",
                put(scale, 4096),
                "a file each",
                put(scale, 0),
                Target.faster(4));
    }

    /** Without sync on one thread, and with it on many, in a copy of the loaded index. */
    private static List<Samples> commitTimes(Scale scale, Engine engine) throws IOException {
        Path copy = Cache.scratch("commits");
        Command.shell("cp -r \"$1\" \"$2\" && sync", engine.loaded(Keys.UNIFORM, count(scale)), copy)
                .time();
        Jmh commits =
                jmh(scale, StoreCommitBenchmark.class).with("engine", engine).with("directory", copy);
        Samples synced =
                commits.with("sync", true).threads(THREADS).run("commit").time().dividedBy(THREADS);
        Samples unsynced = commits.with("sync", false).threads(1).run("commit").time();
        Cache.scratch("commits");
        return List.of(unsynced, synced);
    }

    private static Samples put(Scale scale, int inlineLimit) {
        return jmh(scale, StorePutBenchmark.class)
                .with("inlineLimit", inlineLimit)
                .threads(THREADS)
                .run("put")
                .time()
                .dividedBy(THREADS);
    }

    static void scale(Scale scale, Report report) throws IOException {
        int count = count(scale);
        report.add(
                "listing a partition, per item",
                listing(scale, count),
                "a tenth as many",
                listing(scale, count / 10),
                Target.atMost(1.5));

        Path store = Engine.CAIRN.loaded(Keys.UNIFORM, count);
        Command reopen =
                Command.cairn("objects", "list", store, "--partition", 0).withHeap(HEAP);
        List<Samples> times = Race.run(scale, reopen::time, Command.shell("cksum \"$1\"/db/log/*", store)::time);
        report.add("reopening, whole process", times.get(0), "cksum", times.get(1), Target.atMost(10));

        try (IndexDb db = IndexDb.open(store)) {
            Samples perObject =
                    Samples.of(Samples.Unit.BYTES, (double) db.counters().offHeapBytes() / count);
            report.add(
                    "off-heap memory an object",
                    perObject,
                    "the budget",
                    Samples.of(Samples.Unit.BYTES, 80),
                    Target.atMost(1));
        }
    }

    private static Samples listing(Scale scale, int count) throws IOException {
        Engine.CAIRN.loaded(Keys.RING, count);
        return jmh(scale, StoreScaleBenchmark.class)
                .with("count", count)
                .run("listPartition")
                .time()
                .dividedBy(count / 100.0);
    }
}
