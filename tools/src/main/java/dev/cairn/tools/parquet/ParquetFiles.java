package dev.cairn.tools.parquet;

import dev.cairn.dbfile.Snapshot;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;

/**
 * Writes and reads exports. Parquet's libraries have twice as many classes as all the rest of the command, and merely
 * having them on the class path slows every start by some 10 ms. So they are in a jar that only {@link #load} opens.
 */
public interface ParquetFiles {

    /** Verifies the snapshot's checksum, and writes a row for each entry. The stream stays open. */
    void write(Snapshot snapshot, boolean absolutePaths, OutputStream out) throws IOException;

    /** When the snapshot of an export was made. It is empty unless the file is an export that can be read. */
    Optional<Instant> createdOf(Path file);

    /** The jar stays open for as long as the command runs. */
    static ParquetFiles load() throws IOException {
        URL ourJar = ParquetFiles.class.getProtectionDomain().getCodeSource().getLocation();
        try {
            URL[] jar = {ourJar.toURI().resolve("parquet.jar").toURL()};
            return new URLClassLoader(jar, ParquetFiles.class.getClassLoader())
                    .loadClass("dev.cairn.tools.parquet.writer.ParquetExport")
                    .asSubclass(ParquetFiles.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | URISyntaxException failure) {
            throw new IOException("cannot load parquet.jar, which belongs beside " + ourJar.getPath(), failure);
        }
    }
}
