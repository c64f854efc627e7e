package dev.cairn.jmh.store;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HexFormat;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * SQLite with the table of the Hummingbird object server, in WAL mode, with the whole file mapped and with prepared
 * statements. A commit is a single upsert.
 */
final class SqliteIndex implements ObjectIndex {
    /** JMH adds up the threads' own rates. Under an unfair lock each is timed during a turn of its own, and all count. */
    private final Lock writing = new ReentrantLock(true);

    private final Connection connection;
    private final PreparedStatement select;
    private final PreparedStatement upsert;
    private final byte[] metadataBytes = ObjectIndex.metadataBytes();

    SqliteIndex(Path directory, boolean sync) throws SQLException {
        connection = DriverManager.getConnection("jdbc:sqlite:" + directory.resolve("index.db"));
        try (Statement statement = connection.createStatement()) {
            statement.execute("PRAGMA locking_mode = EXCLUSIVE");
            statement.execute("PRAGMA journal_mode = WAL");
            statement.execute("PRAGMA synchronous = " + (sync ? "FULL" : "OFF"));
            statement.execute("PRAGMA mmap_size = 8000000000");
            statement.execute("PRAGMA cache_size = -262144");
            statement.execute("""
                    CREATE TABLE IF NOT EXISTS objects (
                        hash TEXT NOT NULL, shard INTEGER NOT NULL, timestamp INTEGER NOT NULL, deletion INTEGER NOT NULL,
                        metahash TEXT, metadata TEXT, PRIMARY KEY (hash, shard)) WITHOUT ROWID""");
        }
        select = connection.prepareStatement("SELECT timestamp, metadata FROM objects WHERE hash = ? AND shard = 0");
        upsert = connection.prepareStatement("""
                INSERT INTO objects VALUES (?, 0, ?, 0, 'cbf29ce484222325', ?) ON CONFLICT DO UPDATE
                SET timestamp = excluded.timestamp, metadata = excluded.metadata WHERE excluded.timestamp > timestamp""");
    }

    private static String hash(long high, long low) {
        return HexFormat.of().toHexDigits(high) + HexFormat.of().toHexDigits(low);
    }

    @Override
    public long lookup(long high, long low, byte[] metadata) throws SQLException {
        select.setString(1, hash(high, low));
        try (ResultSet row = select.executeQuery()) {
            if (!row.next()) {
                return 0;
            }
            System.arraycopy(row.getBytes(2), 0, metadata, 0, METADATA_BYTES);
            return row.getLong(1);
        }
    }

    @Override
    public void commit(long high, long low, long timestamp) throws SQLException {
        writing.lock();
        try {
            upsert.setString(1, hash(high, low));
            upsert.setLong(2, timestamp);
            upsert.setBytes(3, metadataBytes);
            upsert.execute();
        } finally {
            writing.unlock();
        }
    }

    @Override
    public void load(KeyDistribution keys, int count) throws SQLException {
        connection.setAutoCommit(false);
        for (long number = 0; number < count; number++) {
            commit(keys.high(number, count), keys.low(number), number + 1);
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
