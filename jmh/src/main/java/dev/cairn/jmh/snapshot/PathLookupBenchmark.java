package dev.cairn.jmh.snapshot;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.EntryId;
import dev.cairn.dbfile.FileMode;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.jmh.harness.Answers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.Optional;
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

/**
 * Looks up an entry by a random path, for its size alone or as a whole record. We hash the path each time. LMDB has the
 * path as its key, so it hashes nothing, and its records have no true ID.
 */
@State(Scope.Thread)
public class PathLookupBenchmark {
    private static final int PICKS = 1 << 20;
    private static final EntryId NO_ID = EntryId.of(new byte[EntryId.BYTES]);

    @Param("")
    public String file;

    private final BytePath[] paths = new BytePath[PICKS];
    private final byte[][] keys = new byte[PICKS][];
    private final ByteBuffer key = ByteBuffer.allocateDirect(LmdbCopy.MAX_KEY_BYTES);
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
        env = LmdbCopy.open(LmdbCopy.byPath(Path.of(file)));
        entries = LmdbCopy.entries(env);
        txn = env.txnRead();
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < PICKS; i++) {
            cursor.moveTo(random.nextLong(snapshot.entryCount()));
            paths[i] = cursor.path();
            keys[i] = LmdbCopy.keyOf(paths[i]);
        }
        // This also faults in both sides' mappings.
        for (int i = 0; i < snapshot.entryCount() / 40; i++) {
            Entry ours = record();
            position--;
            Entry theirs = lmdbRecord();
            Answers.requireEqual(withoutId(ours), theirs, "an entry");
        }
    }

    private static Entry withoutId(Entry entry) {
        return new Entry(
                entry.index(), NO_ID, entry.path(), entry.sizeBytes(), entry.mode(), entry.modified(), entry.digest());
    }

    @TearDown
    public void tearDown() {
        txn.close();
        env.close();
        snapshot.close();
    }

    private int nextPick() {
        return position++ & (PICKS - 1);
    }

    @Benchmark
    public long cursor() throws IOException {
        return cursor.find(paths[nextPick()]) ? cursor.sizeBytes() : -1;
    }

    @Benchmark
    public long lmdbSize() {
        return lmdbValue(nextPick()).getLong(0);
    }

    @Benchmark
    public Entry record() throws IOException {
        return snapshot.find(paths[nextPick()]).orElseThrow();
    }

    @Benchmark
    public Entry lmdbRecord() {
        int pick = nextPick();
        ByteBuffer value = lmdbValue(pick);
        long sizeBytes = value.getLong();
        FileMode mode = new FileMode(value.getInt());
        OffsetDateTime time =
                Instant.ofEpochSecond(value.getLong(), value.getInt()).atOffset(ZoneOffset.UTC);
        long index = value.getLong();
        byte[] digest = new byte[value.remaining()];
        value.get(digest);
        Optional<Digest> ifAny = digest.length == 0 ? Optional.empty() : Optional.of(Digest.of(digest));
        return new Entry(index, NO_ID, paths[pick], sizeBytes, mode, time, ifAny);
    }

    private ByteBuffer lmdbValue(int pick) {
        return Objects.requireNonNull(
                entries.get(txn, key.clear().put(keys[pick]).flip()));
    }
}
