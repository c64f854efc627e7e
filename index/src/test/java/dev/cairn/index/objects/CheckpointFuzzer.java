package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.Scratch;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;

/** Any bytes over any part of a checkpoint change no answer. */
public final class CheckpointFuzzer {
    private CheckpointFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        if (input.length < Integer.BYTES) {
            return;
        }
        try (Scratch scratch = new Scratch()) {
            StoreAnswers expected;
            try (IndexDb db = Stores.tiny(scratch.path).sync(false).open()) {
                for (int number = 0; number < 8; number++) {
                    db.delete(Stores.key(number), 1, Metadata.EMPTY);
                }
                db.checkpoint();
                Stores.put(db, Stores.key(0), 2, Metadata.EMPTY);
                expected = StoreAnswers.of(db);
            }
            try (RandomAccessFile file =
                    new RandomAccessFile(StoreAnswers.checkpointOf(scratch.path).toFile(), "rw")) {
                file.seek(Math.floorMod(ByteBuffer.wrap(input).getInt(), file.length()));
                file.write(input, Integer.BYTES, input.length - Integer.BYTES);
                if (input.length % 8 == 0) {
                    file.setLength(file.getFilePointer());
                }
            }
            assertThat(StoreAnswers.of(scratch.path)).isEqualTo(expected);
        }
    }
}
