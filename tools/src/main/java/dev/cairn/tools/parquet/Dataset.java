package dev.cairn.tools.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cairn.dbfile.BytePath;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.Optional;

/** Where an export goes in a folder of many, so that Spark, Trino and DuckDB read its disk and date from its path. */
public final class Dataset {
    private static final String ESCAPED = "\"#%'*/:=?\\{[]^\u007F";
    private static final int MAX_NAME_BYTES = 255;

    private Dataset() {}

    /**
     * The name of a disk's directory.
     *
     * @throws IllegalArgumentException if no engine could read the name back
     */
    public static String directoryOf(String disk) {
        if (disk.isEmpty() || !UTF_8.newEncoder().canEncode(disk)) {
            throw new IllegalArgumentException("a disk needs a name, in UTF-8");
        }
        // The engines read these two names as null unless they are escaped.
        boolean meansNull = disk.equalsIgnoreCase("null") || disk.equals("__HIVE_DEFAULT_PARTITION__");
        StringBuilder name = new StringBuilder("disk=");
        for (int i = 0; i < disk.length(); i++) {
            char c = disk.charAt(i);
            if (c < ' ' || ESCAPED.indexOf(c) >= 0 || (meansNull && i == 0)) {
                name.append('%').append(HexFormat.of().withUpperCase().toHexDigits((byte) c));
            } else {
                name.append(c);
            }
        }
        if (name.toString().getBytes(UTF_8).length > MAX_NAME_BYTES) {
            throw new IllegalArgumentException("the name is too long for a directory");
        }
        return name.toString();
    }

    /** Refuses a dataset that is named by a URL, with {@link IllegalArgumentException}. */
    public static String requireLocal(String location) {
        if (location.contains("://")) {
            throw new IllegalArgumentException(
                    "'" + location + "' is not a local folder: export to one, and copy that");
        }
        return location;
    }

    /** Throws if a file is the export of a later scan. One that is absent or damaged is there to be replaced. */
    public static void requireNoLaterExport(Path file, OffsetDateTime created) throws IOException {
        Optional<Instant> existing = ParquetFiles.load().createdOf(file);
        if (existing.isPresent() && existing.get().isAfter(created.toInstant())) {
            throw new FileSystemException(
                    BytePath.of(file).toString(), null, "is of a later scan of the same day; delete it to go back");
        }
    }

    /** The file has one name, so that a second export of a day replaces the first, and nothing counts twice. */
    public static Path fileIn(Path dataset, String diskDirectory, OffsetDateTime created) {
        LocalDate date = LocalDate.ofInstant(created.toInstant(), ZoneOffset.UTC);
        return dataset.resolve(BytePath.of(diskDirectory).toPath())
                .resolve("date=" + date)
                .resolve("entries.parquet");
    }
}
