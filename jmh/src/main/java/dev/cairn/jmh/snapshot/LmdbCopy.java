package dev.cairn.jmh.snapshot;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.EntryId;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.jmh.data.DataSetCache;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.lmdbjava.Dbi;
import org.lmdbjava.DbiFlags;
import org.lmdbjava.Env;
import org.lmdbjava.EnvFlags;
import org.lmdbjava.PutFlags;
import org.lmdbjava.Txn;

/** A snapshot's entries in LMDB, by ID. They are appended in key order, which gives LMDB its densest tree. */
public final class LmdbCopy {
    private static final int INDEX_BITS = 26;

    private LmdbCopy() {}

    public static Path of(Path snapshot) throws IOException {
        return DataSetCache.get(snapshot.getFileName() + ".lmdb", directory -> load(snapshot, directory));
    }

    static Env<ByteBuffer> open(Path directory) {
        return Env.create().setMapSize(16L << 30).open(directory.toFile(), EnvFlags.MDB_NOTLS);
    }

    static Dbi<ByteBuffer> entries(Env<ByteBuffer> env) {
        return env.openDbi("entries", DbiFlags.MDB_CREATE);
    }

    private static void load(Path file, Path directory) throws IOException {
        ByteBuffer key = ByteBuffer.allocateDirect(EntryId.BYTES);
        ByteBuffer value = ByteBuffer.allocateDirect(4096);
        byte[] bytes = new byte[4096];
        try (Snapshot snapshot = Snapshot.open(file);
                Env<ByteBuffer> env = open(Files.createDirectory(directory))) {
            Dbi<ByteBuffer> entries = entries(env);
            EntryCursor entry = snapshot.cursor();
            try (Txn<ByteBuffer> txn = env.txnWrite()) {
                long previous = 0;
                for (long packed : byIdPrefix(snapshot)) {
                    entry.moveTo(packed & ((1 << INDEX_BITS) - 1));
                    entry.copyId(bytes, 0);
                    key.clear().put(bytes, 0, EntryId.BYTES).flip();
                    value.clear().putLong(entry.sizeBytes()).putInt(entry.modeBits());
                    value.putLong(entry.modifiedSeconds()).putInt(entry.modifiedNanos());
                    value.put(bytes, 0, entry.copyPath(bytes, 0)).flip();
                    if (packed >> INDEX_BITS == previous >> INDEX_BITS) {
                        entries.put(txn, key, value);
                    } else {
                        entries.put(txn, key, value, PutFlags.MDB_APPEND);
                    }
                    previous = packed;
                }
                txn.commit();
            }
        }
    }

    /** Returns a sorted long for each entry: the start of its ID in the high bits, and its index in the low bits. */
    private static long[] byIdPrefix(Snapshot snapshot) throws IOException {
        long[] packed = new long[(int) snapshot.entryCount()];
        byte[] id = new byte[EntryId.BYTES];
        for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
            entry.copyId(id, 0);
            packed[(int) entry.index()] =
                    ByteBuffer.wrap(id).getLong() >>> (INDEX_BITS + 1) << INDEX_BITS | entry.index();
        }
        Arrays.sort(packed);
        return packed;
    }
}
