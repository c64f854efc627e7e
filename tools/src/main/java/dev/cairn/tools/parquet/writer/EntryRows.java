package dev.cairn.tools.parquet.writer;

import static dev.cairn.core.internal.bytes.Hashing.GOLDEN;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.EntryDetails;
import dev.cairn.dbfile.FileMode;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.jspecify.annotations.Nullable;

/** Makes a row of the entry that a cursor is on. A column that it passes over is null. */
final class EntryRows {
    /** Spark 3 refuses earlier times, whose meaning depends on the calendar, and SQL has no later ones. */
    private static final long MIN_SECONDS =
            Instant.parse("1900-01-01T00:00:00Z").getEpochSecond();

    private static final long MAX_SECONDS =
            Instant.parse("9999-12-31T00:00:00Z").getEpochSecond();

    private static final Binary SUSPECT = Binary.fromString("suspect");
    private static final Binary UNSEEN = Binary.fromString("unseen");
    private static final Binary UNCHECKED = Binary.fromString("unchecked");

    private final Snapshot snapshot;
    private final BytePath base;
    private final Binary algorithm;
    private final int digestBytes;
    private final Map<FileType, Binary> typeNames = new EnumMap<>(FileType.class);
    private final RecordConsumer row;
    private final DigestFilter digests;
    private final boolean hasCompanion;
    private final boolean companionIsIgnored;

    /** Paths begin with the base, unless that is {@link BytePath#ROOT}. */
    EntryRows(Snapshot snapshot, BytePath base, RecordConsumer row, DigestFilter digests) {
        this.snapshot = snapshot;
        this.base = base;
        this.row = row;
        this.digests = digests;
        this.hasCompanion = snapshot.companion().isPresent();
        this.companionIsIgnored = snapshot.companionProblem().isPresent();
        this.algorithm = constant(
                snapshot.hashAlgorithm().map(HashAlgorithm::standardName).orElse(""));
        this.digestBytes =
                snapshot.hashAlgorithm().map(HashAlgorithm::digestBytes).orElse(0);
        for (FileType type : FileType.values()) {
            typeNames.put(type, constant(nameOf(type)));
        }
    }

    private static String nameOf(FileType type) {
        return switch (type) {
            case REGULAR_FILE -> "file";
            case SYMBOLIC_LINK -> "symlink";
            default -> type.name().toLowerCase(Locale.ROOT);
        };
    }

    private static Binary constant(String text) {
        return Binary.fromConstantByteArray(text.getBytes(UTF_8));
    }

    void write(EntryCursor entry) throws SnapshotFormatException {
        row.startMessage();
        BytePath path = base.resolve(entry.path());
        if (entry.type() != FileType.DIRECTORY && path.equals(BytePath.ROOT)) {
            // The snapshot is of a single file, which nobody would look for under the name ".".
            path = snapshot.origin().root().name();
        }
        byte[] exact = path.toBytes();
        byte[] valid = validUtf8(exact);
        BytePath text = Arrays.equals(valid, exact) ? path : BytePath.of(valid);
        add(Column.PATH, Binary.fromConstantByteArray(valid));
        add(Column.NAME, Binary.fromConstantByteArray(text.name().toBytes()));
        BytePath extension = text.extension();
        if (entry.type() == FileType.REGULAR_FILE && extension.length() > 0) {
            add(Column.EXTENSION, Binary.fromConstantByteArray(extension.toBytes()));
        }
        add(Column.TYPE, Objects.requireNonNull(typeNames.get(entry.type())));
        add(Column.SIZE_BYTES, entry.sizeBytes());
        addInt(Column.MODE, new FileMode(entry.modeBits()).toPosix());
        add(Column.MODIFIED, modifiedMicros(entry));
        if (entry.hasDigest() && !entry.hasDamagedDigest()) {
            byte[] digest = new byte[digestBytes];
            entry.copyDigest(digest, 0);
            add(Column.DIGEST, Binary.fromConstantByteArray(digest));
            add(Column.ALGORITHM, algorithm);
            digests.add(digest);
        }
        if (entry.hasDetails()) {
            writeDetails(entry.details());
        }
        if (!text.equals(path)) {
            add(Column.PATH_BYTES, Binary.fromConstantByteArray(exact));
        }
        Binary doubt = doubtOf(entry);
        if (doubt != null) {
            add(Column.DOUBT, doubt);
        }
        row.endMessage();
    }

    /** Why an entry cannot be relied on as a copy, or null if it can. */
    private @Nullable Binary doubtOf(EntryCursor entry) throws SnapshotFormatException {
        // The list of suspects may have survived damage to the rest of the companion.
        if (entry.digestBeforeDamage().isPresent()) {
            return SUSPECT;
        }
        if (companionIsIgnored) {
            return UNCHECKED;
        }
        // A companion lacks details only for what an update kept from a snapshot that had no companion.
        return hasCompanion && (!entry.hasDetails() || entry.details().isKept()) ? UNSEEN : null;
    }

    private void writeDetails(EntryDetails details) {
        add(Column.DISK_BYTES, details.diskBytes());
        add(Column.OWNER, details.ownerId());
        if (details.inode() != 0) {
            // The multiplier spreads the inodes of each further file system far from those of the others.
            add(Column.FILE_ID, details.inode() + details.fileSystem() * GOLDEN);
        }
    }

    /** Each stretch that is not UTF-8 becomes U+FFFD. */
    private static byte[] validUtf8(byte[] bytes) {
        for (byte b : bytes) {
            if (b < 0) {
                return new String(bytes, UTF_8).getBytes(UTF_8);
            }
        }
        return bytes;
    }

    private static long modifiedMicros(EntryCursor entry) throws SnapshotFormatException {
        long seconds = Math.clamp(entry.modifiedSeconds(), MIN_SECONDS, MAX_SECONDS);
        return seconds * 1_000_000 + (seconds == entry.modifiedSeconds() ? entry.modifiedNanos() / 1000 : 0);
    }

    private void add(Column column, Binary value) {
        row.startField(column.label, column.position());
        row.addBinary(value);
        row.endField(column.label, column.position());
    }

    private void add(Column column, long value) {
        row.startField(column.label, column.position());
        row.addLong(value);
        row.endField(column.label, column.position());
    }

    private void addInt(Column column, int value) {
        row.startField(column.label, column.position());
        row.addInteger(value);
        row.endField(column.label, column.position());
    }
}
