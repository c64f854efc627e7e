package dev.cairn.jmh.snapshot;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.EntryId;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.jmh.harness.Answers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.lmdbjava.Dbi;
import org.lmdbjava.Env;
import org.lmdbjava.Txn;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Looks up the size of an entry by a random ID. LMDB keeps one read transaction open, and copies nothing. */
@State(Scope.Thread)
public class IdLookupBenchmark {
    private static final int PICKS = 1 << 21;

    @Param("")
    public String file;

    private final byte[] ids = new byte[PICKS * EntryId.BYTES];
    private final ByteBuffer key = ByteBuffer.allocateDirect(EntryId.BYTES);
    private Snapshot snapshot;
    private EntryCursor cursor;
    private Env<ByteBuffer> env;
    private Dbi<ByteBuffer> entries;
    private Txn<ByteBuffer> txn;
    private int position;

    @Setup
    public void setUp() throws IOException {
        snapshot = Snapshot.open(Path.of(file));
        cursor = snapshot.cursor();
        env = LmdbCopy.open(LmdbCopy.byId(Path.of(file)));
        entries = LmdbCopy.entries(env);
        txn = env.txnRead();
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < PICKS; i++) {
            cursor.moveTo(random.nextLong(snapshot.entryCount()));
            cursor.copyId(ids, i * EntryId.BYTES);
        }
        // This also faults in both sides' mappings.
        for (int i = 0; i < snapshot.entryCount() / 10; i++) {
            long ours = cairn();
            position--;
            Answers.requireEqual(ours, lmdb(), "a size");
        }
    }

    @TearDown
    public void tearDown() {
        txn.close();
        env.close();
        snapshot.close();
    }

    private int nextId() {
        return (position++ & (PICKS - 1)) * EntryId.BYTES;
    }

    @Benchmark
    public long cairn() throws IOException {
        return cursor.find(ids, nextId()) ? cursor.sizeBytes() : -1;
    }

    @Benchmark
    public long lmdb() {
        ByteBuffer value = entries.get(txn, key.put(0, ids, nextId(), EntryId.BYTES));
        return value != null ? value.getLong(0) : -1;
    }
}
