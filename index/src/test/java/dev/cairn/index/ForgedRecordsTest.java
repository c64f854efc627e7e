package dev.cairn.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.files.FileDatabase;
import dev.cairn.index.files.FileDatabaseOption;
import dev.cairn.index.internal.log.FileHeader;
import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.IndexDbOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A good checksum over nonsense is damage like any other. */
class ForgedRecordsTest {
    @TempDir
    Path directory;

    @BeforeEach
    void copy() throws IOException {
        Scratch.copy(Path.of("src/test/formats/1"), directory);
    }

    @ParameterizedTest
    @CsvSource({"-1, ''", "0, ''", "1, 05", "1, 0161", "1, 80", "1, ffffffffff00"})
    void anItemNeedsAPositiveTimestampAndWholeHeaders(long timestamp, String metadataHex) throws IOException {
        byte[] metadata = HexFormat.of().parseHex(metadataHex);
        ByteBuffer item = ByteBuffer.allocate(50 + metadata.length).order(ByteOrder.LITTLE_ENDIAN);
        item.put(0, (byte) 1).putLong(18, timestamp).putInt(46, metadata.length).put(50, metadata);
        Path store = directory.resolve("store");
        ForgedLog.append(store.resolve("db/log"), List.of(item.array()));

        assertThatExceptionOfType(StoreFormatException.class).isThrownBy(() -> IndexDb.open(store));
        IndexDb.salvage(IndexDbOptions.in(store));
        try (IndexDb db = IndexDb.open(store)) {
            assertThat(db.counters().objectCount()).isEqualTo(2);
        }
    }

    @ParameterizedTest
    @CsvSource({"33, 1, 3", "5, 5, 3", "20, 9, 3", "5, -1, 3", "5, 1, 0", "5, 1, 257"})
    void storedOptionsMustBeInRange(int ringPartPower, int dbPartPower, int subdirs) throws IOException {
        new FileHeader("CIDB", 4)
                .write(Disk.system(), directory.resolve("store/db/options"), 1, ringPartPower, dbPartPower, subdirs);
        assertThatExceptionOfType(StoreFormatException.class)
                .isThrownBy(() -> IndexDb.open(directory.resolve("store")));
    }

    @ParameterizedTest
    @CsvSource({"2, .., ''", "1, /etc/passwd, ''", "2, .cairn, ''", "4, a.txt, ../out", "4, a.txt, ''"})
    void anIdCannotLeadOutOfTheRoot(byte kind, String item, String becomes) throws IOException {
        ByteBuffer record = ByteBuffer.allocate(19 + item.length() + becomes.length())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(kind);
        for (String name : List.of(item, becomes, "")) {
            record.putInt(name.isEmpty() ? 1 : 0)
                    .putShort((short) name.length())
                    .put(name.getBytes(UTF_8));
        }
        Path root = directory.resolve("files");
        ForgedLog.append(root.resolve(".cairn/log"), List.of(record.array()));

        assertThatExceptionOfType(StoreFormatException.class).isThrownBy(() -> FileDatabase.open(root));
        try (FileDatabase db = FileDatabase.open(root, FileDatabaseOption.REBUILD_IF_DAMAGED)) {
            assertThat(db.getAll(true)).hasToString("[a.txt[0], a.txt[70000], renamed[7]]");
        }
    }
}
