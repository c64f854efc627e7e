package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.Pipe;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ServingTest extends StoreCase {
    private static byte[] put(IndexDb db, int sizeBytes) throws IOException {
        byte[] content = new byte[sizeBytes];
        new Random(1).nextBytes(content);
        db.put(KEY, 1, Metadata.EMPTY, ByteBuffer.wrap(content));
        return content;
    }

    private static void resize(Path file, long length) throws IOException {
        try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
            bytes.setLength(length);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "8, 0, 8",
        "8, 3, 2",
        "8, 5, 99",
        "8, 9, 1",
        "0, 0, 1",
        "300000, 1, 250000",
        "99, 7, 9223372036854775807"
    })
    void sendsARangeAsFarAsTheContentGoes(int size, int position, long count) throws IOException {
        Path copy = Files.createFile(scratch.path.resolve("copy"));
        try (IndexDb db = open()) {
            byte[] content = put(db, size);
            int from = Math.min(position, size);
            byte[] expected = Arrays.copyOfRange(content, from, from + (int) Math.min(size - from, count));
            try (StoredObject object = db.openObject(KEY).orElseThrow();
                    FileChannel target = FileChannel.open(copy, StandardOpenOption.WRITE)) {
                assertThat(object.transferTo(position, count, target)).isEqualTo(expected.length);
                assertThatThrownBy(() -> object.transferTo(-1, 1, target)).isInstanceOf(IllegalArgumentException.class);
            }
            assertThat(copy).hasBinaryContent(expected);
        }
    }

    @Test
    void stopsWhenAChannelThatDoesNotBlockIsFull() throws IOException {
        Pipe pipe = Pipe.open();
        try (IndexDb db = open();
                Pipe.SinkChannel sink = pipe.sink();
                Pipe.SourceChannel source = pipe.source()) {
            byte[] content = put(db, 3_000_000);
            sink.configureBlocking(false);
            ByteBuffer received = ByteBuffer.allocate(content.length);
            try (StoredObject object = db.openObject(KEY).orElseThrow()) {
                for (long sent = 0; received.hasRemaining(); source.read(received)) {
                    long step = object.transferTo(sent, Long.MAX_VALUE, sink);
                    assertThat(step).isLessThan(content.length);
                    sent += step;
                }
            }
            assertThat(received.array()).isEqualTo(content);
        }
    }

    @ParameterizedTest
    @CsvSource({"read, false", "read, true", "transfer, false", "transfer, true", "stream, false", "stream, true"})
    void aShortFileIsAnErrorOnEveryKindOfRead(String kind, boolean cutAfterARead) throws IOException {
        try (IndexDb db = open()) {
            put(db, 1000);
            try (StoredObject object = db.openObject(KEY).orElseThrow()) {
                if (cutAfterARead) {
                    assertThat(object.read(ByteBuffer.allocate(10), 0)).isEqualTo(10);
                }
                resize(fileOf(db, KEY), 600);
                assertThatThrownBy(() -> {
                            switch (kind) {
                                case "read" -> object.read(ByteBuffer.allocate(500), 500);
                                case "transfer" ->
                                    object.transferTo(500, 500, Channels.newChannel(new ByteArrayOutputStream()));
                                default -> object.stream().readAllBytes();
                            }
                        })
                        .isInstanceOf(CorruptContentException.class);
            }
            assertThat(db.damagedKeys()).containsExactly(KEY);
        }
    }

    @Test
    void noReadGoesPastTheItemInALongerFile() throws IOException {
        try (IndexDb db = open()) {
            put(db, 1000);
            resize(fileOf(db, KEY), 2000);
            try (StoredObject object = db.openObject(KEY).orElseThrow()) {
                assertThat(object.read(ByteBuffer.allocate(500), 900)).isEqualTo(100);
                assertThat(object.read(ByteBuffer.allocate(500), 1000)).isEqualTo(-1);
                assertThat(object.transferTo(900, 500, Channels.newChannel(new ByteArrayOutputStream())))
                        .isEqualTo(100);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 1000})
    void aReceiverThatHasGoneIsNoDamage(int size) throws IOException {
        Pipe pipe = Pipe.open();
        pipe.source().close();
        try (IndexDb db = open();
                WritableByteChannel sink = pipe.sink()) {
            put(db, size);
            try (StoredObject object = db.openObject(KEY).orElseThrow()) {
                assertThatThrownBy(() -> object.transferTo(0, size, sink)).isInstanceOf(IOException.class);
            }
            assertThat(db.damagedKeys()).isEmpty();
        }
    }
}
