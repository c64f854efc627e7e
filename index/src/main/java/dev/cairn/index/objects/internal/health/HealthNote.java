package dev.cairn.index.objects.internal.health;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.FileHeader;
import dev.cairn.index.internal.store.StoreDirectory;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The file in which a writer tells read-only views how it is doing. It is overwritten in place and never synced, so
 * that it still reaches them, through the page cache, when the disk is full or failing.
 *
 * <p>It is one header: 1 if space is low, the count of damaged keys, and the two failures as UTF-8 padded with zeros.
 */
public final class HealthNote {
    private static final int TEXT_FIELDS = 30;
    private static final int FIELDS = 2 + 2 * TEXT_FIELDS;
    private static final FileHeader HEADER = new FileHeader("CHLT", FIELDS);
    private static final int READ_ATTEMPTS = 3;

    private final Disk disk;
    private final Path file;
    private final Supplier<Health> health;
    /** The fields that were last written, or none. */
    private long[] written = {};

    private volatile boolean saysLowOnSpace;

    public HealthNote(Disk disk, Path dbPath, Supplier<Health> health) {
        this.disk = disk;
        this.file = dbPath.resolve("health");
        this.health = health;
    }

    public boolean saysLowOnSpace() {
        return saysLowOnSpace;
    }

    /** Writes the note if it is out of date. A failure is only logged, and the next call tries again. */
    public synchronized void update() {
        Health now = health.get();
        long[] words = encode(now);
        if (Arrays.equals(words, written)) {
            return;
        }
        try {
            if (!Files.exists(file)) {
                disk.create(file).close();
            }
            // A copy that shared the file would report this store's troubles as its own.
            StoreDirectory.unshare(disk, file, own -> own.write(HEADER.encode(words), 0));
            try (DiskFile note = disk.openShared(file)) {
                note.write(HEADER.encode(words), 0);
            }
            written = words;
            saysLowOnSpace = now.lowOnSpace();
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot write " + file, failure);
        }
    }

    private static long[] encode(Health health) {
        ByteBuffer fields = ByteBuffer.allocate(FIELDS * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        fields.putLong(health.lowOnSpace() ? 1 : 0).putLong(health.damagedKeyCount());
        fields.put(padded(health.logFailure())).put(padded(health.compactionFailure()));
        long[] words = new long[FIELDS];
        fields.flip().asLongBuffer().get(words);
        return words;
    }

    /** A message that is too long loses its start, because a path comes first and the reason last. */
    private static byte[] padded(@Nullable String message) {
        byte[] text = Objects.requireNonNullElse(message, "").getBytes(UTF_8);
        int from = Math.max(0, text.length - TEXT_FIELDS * Long.BYTES);
        return Arrays.copyOfRange(text, from, from + TEXT_FIELDS * Long.BYTES);
    }

    /** What the last writer said, or that all is well if there is no note. */
    public static Health read(Disk disk, Path dbPath) throws IOException {
        for (int attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
            try {
                long[] words = HEADER.read(disk, dbPath.resolve("health"));
                return new Health(text(words, 2), text(words, 2 + TEXT_FIELDS), words[0] != 0, words[1], null);
            } catch (StoreFormatException missingOrBeingWritten) {
                Thread.onSpinWait();
            }
        }
        return Health.ofWriter(null, null, false);
    }

    private static @Nullable String text(long[] words, int from) {
        ByteBuffer bytes = ByteBuffer.allocate(TEXT_FIELDS * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asLongBuffer().put(words, from, TEXT_FIELDS);
        String text = new String(bytes.array(), UTF_8).replace("\0", "");
        return text.isEmpty() ? null : text;
    }
}
