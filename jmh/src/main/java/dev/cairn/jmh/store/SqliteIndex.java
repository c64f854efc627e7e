package dev.cairn.jmh.store;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * SQLite with the table of the Hummingbird object server, but with binary keys. It is in WAL mode, with the whole file
 * mapped and with prepared statements. Lookups share one open transaction, and threads that commit at the same time
 * share a transaction and its sync.
 */
final class SqliteIndex implements ObjectIndex {
    /**
     * The lock is fair because JMH adds up the threads' own rates. Under an unfair lock, each thread would be timed
     * during a turn in which it ran alone, and the sum would be too high.
     */
    private final Lock writing = new ReentrantLock(true);

    private final Queue<Version> waiting = new ConcurrentLinkedQueue<>();
    private final Connection connection;
    private final PreparedStatement select;
    private final PreparedStatement upsert;
    private final byte[] metadataBytes = ObjectIndex.metadataBytes();

    private static final class Version {
        final long high;
        final long low;
        final long timestamp;

        /** Guarded by the lock for writing. */
        boolean written;

        Version(long high, long low, long timestamp) {
            this.high = high;
            this.low = low;
            this.timestamp = timestamp;
        }
    }

    SqliteIndex(Path directory, boolean sync) throws SQLException {
        Properties driver = new Properties();
        // The driver would otherwise run a query of its own after each insert.
        driver.setProperty("jdbc.get_generated_keys", "false");
        connection = DriverManager.getConnection("jdbc:sqlite:" + directory.resolve("index.db"), driver);
        try (Statement statement = connection.createStatement()) {
            statement.execute("PRAGMA locking_mode = EXCLUSIVE");
            statement.execute("PRAGMA journal_mode = WAL");
            statement.execute("PRAGMA synchronous = " + (sync ? "FULL" : "OFF"));
            statement.execute("PRAGMA mmap_size = 8000000000");
            statement.execute("PRAGMA cache_size = -262144");
            statement.execute("""
                    CREATE TABLE IF NOT EXISTS objects (
                        hash BLOB NOT NULL, shard INTEGER NOT NULL, timestamp INTEGER NOT NULL, deletion INTEGER NOT NULL,
                        metahash INTEGER, metadata BLOB, PRIMARY KEY (hash, shard)) WITHOUT ROWID""");
        }
        connection.setAutoCommit(false);
        select = connection.prepareStatement("SELECT timestamp, metadata FROM objects WHERE hash = ? AND shard = 0");
        upsert = connection.prepareStatement("""
                INSERT INTO objects VALUES (?, 0, ?, 0, ?, ?) ON CONFLICT DO UPDATE
                SET timestamp = excluded.timestamp, metadata = excluded.metadata WHERE excluded.timestamp > timestamp""");
    }

    private static byte[] hash(long high, long low) {
        return ByteBuffer.allocate(16).putLong(high).putLong(low).array();
    }

    @Override
    public long lookup(long high, long low, byte[] metadata) throws SQLException {
        select.setBytes(1, hash(high, low));
        try (ResultSet row = select.executeQuery()) {
            if (!row.next()) {
                return 0;
            }
            System.arraycopy(row.getBytes(2), 0, metadata, 0, METADATA_BYTES);
            return row.getLong(1);
        }
    }

    /** Whoever gets the lock commits for all who wait. */
    @Override
    public void commit(long high, long low, long timestamp) throws SQLException {
        Version ours = new Version(high, low, timestamp);
        waiting.add(ours);
        writing.lock();
        try {
            if (!ours.written) {
                for (Version next = waiting.poll(); next != null; next = waiting.poll()) {
                    upsert(next.high, next.low, next.timestamp);
                    next.written = true;
                }
                connection.commit();
            }
        } finally {
            writing.unlock();
        }
    }

    @Override
    public void commitMany(long[] highs, long[] lows, long timestamp) throws SQLException {
        for (int i = 0; i < highs.length; i++) {
            upsert(highs[i], lows[i], timestamp);
        }
        connection.commit();
    }

    private void upsert(long high, long low, long timestamp) throws SQLException {
        upsert.setBytes(1, hash(high, low));
        upsert.setLong(2, timestamp);
        upsert.setLong(3, METADATA.hash());
        upsert.setBytes(4, metadataBytes);
        upsert.executeUpdate();
    }

    @Override
    public void load(KeyDistribution keys, int count) throws SQLException {
        for (long number = 0; number < count; number++) {
            upsert(keys.high(number, count), keys.low(number), number + 1);
            if (number % 100_000 == 0) {
                connection.commit();
            }
        }
        connection.commit();
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException failure) {
            throw new IllegalStateException(failure);
        }
    }
}
