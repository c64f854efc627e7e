package dev.cairn.jmh.snapshot;

import dev.cairn.dbfile.BytePath;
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

/** A snapshot's entries in LMDB, by ID or by path. They are appended in key order, which gives LMDB its densest tree. */
public final class LmdbCopy {
    static final int MAX_KEY_BYTES = 511;

    private static final int INDEX_BITS = 26;

    private LmdbCopy() {}

    public static Path byId(Path snapshot) throws IOException {
        return DataSetCache.get(snapshot.getFileName() + ".lmdb", directory -> loadById(snapshot, directory));
    }

    /** A value has the entry's size, mode and time, its index, and its digest if it has one. */
    public static Path byPath(Path snapshot) throws IOException {
        return DataSetCache.get(snapshot.getFileName() + ".paths.lmdb", directory -> loadByPath(snapshot, directory));
    }

    /** In a key each slash is a zero, so that the order of the walk is also that of the keys. */
    static byte[] keyOf(BytePath path) {
        byte[] key = path.toBytes();
        for (int i = 0; i < key.length; i++) {
            key[i] = key[i] == '/' ? 0 : key[i];
        }
        return key;
    }

    private static void loadByPath(Path file, Path directory) throws IOException {
        ByteBuffer key = ByteBuffer.allocateDirect(MAX_KEY_BYTES);
        ByteBuffer value = ByteBuffer.allocateDirect(4096);
        byte[] digest = new byte[64];
        try (Snapshot snapshot = Snapshot.open(file);
                Env<ByteBuffer> env = open(Files.createDirectory(directory))) {
            Dbi<ByteBuffer> entries = entries(env);
            try (Txn<ByteBuffer> txn = env.txnWrite()) {
                for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
                    putStatus(entry, value.clear()).putLong(entry.index());
                    value.put(digest, 0, entry.copyDigest(digest, 0)).flip();
                    if (!entries.put(txn, key.clear().put(keyOf(entry.path())).flip(), value, PutFlags.MDB_APPEND)) {
                        throw new IllegalStateException(entry.path() + " is out of order");
                    }
                }
                txn.commit();
            }
        }
    }

    private static ByteBuffer putStatus(EntryCursor entry, ByteBuffer value) throws IOException {
        return value.putLong(entry.sizeBytes())
                .putInt(entry.modeBits())
                .putLong(entry.modifiedSeconds())
                .putInt(entry.modifiedNanos());
    }

    static Env<ByteBuffer> open(Path directory) {
        return Env.create().setMapSize(16L << 30).open(directory.toFile(), EnvFlags.MDB_NOTLS);
    }

    static Dbi<ByteBuffer> entries(Env<ByteBuffer> env) {
        return env.openDbi("entries", DbiFlags.MDB_CREATE);
    }

    private static void loadById(Path file, Path directory) throws IOException {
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
                    putStatus(entry, value.clear());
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
