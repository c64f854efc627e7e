package dev.cairn.jmh.store;

import dev.cairn.jmh.data.DataSetCache;
import dev.cairn.jmh.harness.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The storage engines that are compared. */
public enum Engine {
    CAIRN,
    SQLITE,
    ROCKSDB,
    LMDB,
    CHRONICLE;

    public ObjectIndex open(Path directory, boolean sync) throws Exception {
        Files.createDirectories(directory);
        return switch (this) {
            case CAIRN -> new CairnIndex(directory, sync);
            case SQLITE -> new SqliteIndex(directory, sync);
            case ROCKSDB -> new RocksIndex(directory, sync);
            case LMDB -> new LmdbIndex(directory);
            case CHRONICLE -> new ChronicleIndex(directory);
        };
    }

    /** The directory of an index filled with {@code count} objects. Later runs reuse it, so do not write to it. */
    public Path loaded(KeyDistribution keys, int count) throws IOException {
        return DataSetCache.get(("objects-" + this + "-" + keys + "-" + count).toLowerCase(Locale.ROOT), directory -> {
            try (ObjectIndex index = open(directory, false)) {
                index.load(keys, count);
            } catch (Exception failure) {
                throw new IOException(failure);
            }
        });
    }

    /** A copy of a loaded index, which the caller removes. */
    public Path copy(KeyDistribution keys, int count) throws IOException {
        Path copy = DataSetCache.scratch("copy-of-" + name().toLowerCase(Locale.ROOT));
        Command.shell("cp -r \"$1\" \"$2\" && sync", loaded(keys, count), copy).time();
        return copy;
    }
}
