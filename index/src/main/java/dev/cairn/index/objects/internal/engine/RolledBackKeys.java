package dev.cairn.index.objects.internal.engine;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.cairn.index.objects.internal.record.Key;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The keys that a salvage may have rolled back, as its text file lists them. They may be all the keys of a store, so
 * they are held in a mapping of that file and take no heap. The mapping ends when this object has been collected.
 */
public final class RolledBackKeys {
    /** A key's text and a line feed. */
    private static final int LINE_BYTES = Key.TEXT_LENGTH + 1;

    private final MemorySegment lines;

    RolledBackKeys(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            lines = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), Arena.ofAuto());
        }
    }

    static void writeLine(Key key, OutputStream out) throws IOException {
        out.write((key + "\n").getBytes(US_ASCII));
    }

    public long count() {
        return lines.byteSize() / LINE_BYTES;
    }

    public Stream<Key> stream() {
        return LongStream.range(0, count()).mapToObj(this::get);
    }

    private Key get(long index) {
        return Key.parse(new String(
                lines.asSlice(index * LINE_BYTES, Key.TEXT_LENGTH).toArray(ValueLayout.JAVA_BYTE), US_ASCII));
    }
}
