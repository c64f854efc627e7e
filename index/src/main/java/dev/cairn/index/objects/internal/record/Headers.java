package dev.cairn.index.objects.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cairn.core.internal.io.Leb128;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Immutable metadata in its stored form: each key and value as a LEB128 length and UTF-8, in the keys' byte order. */
public final class Headers {
    public static final int MAX_BYTES = 1 << 20;
    public static final Headers EMPTY = new Headers(new byte[0]);

    private static final Set<String> CONTENT_HEADERS = Set.of("Content-Length", "ETag", "deleted");
    private static final long FNV_OFFSET = 0xCBF2_9CE4_8422_2325L;
    private static final long FNV_PRIME = 0x100_0000_01B3L;

    private final byte[] bytes;

    /** 0 until it is first needed. */
    private volatile long hash;

    /** Takes over an array in the stored form. */
    Headers(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Throws {@link IllegalArgumentException} for a map that is too large, or has a lone surrogate. */
    public static Headers of(Map<String, String> map) {
        Map<byte[], byte[]> sorted = new TreeMap<>(Arrays::compareUnsigned);
        map.forEach((key, value) -> sorted.put(encode(key), encode(value)));
        long sizeBytes = 0;
        for (Map.Entry<byte[], byte[]> header : sorted.entrySet()) {
            sizeBytes += storedBytes(header.getKey()) + storedBytes(header.getValue());
        }
        if (sizeBytes > MAX_BYTES) {
            throw new IllegalArgumentException("metadata may have at most 1 MiB");
        }
        ByteBuffer out = ByteBuffer.allocate((int) sizeBytes);
        sorted.forEach((key, value) -> {
            put(key, out);
            put(value, out);
        });
        return new Headers(out.array());
    }

    private static byte[] encode(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i)) && !Character.isSupplementaryCodePoint(text.codePointAt(i++))) {
                throw new IllegalArgumentException("metadata must be valid Unicode");
            }
        }
        return text.getBytes(UTF_8);
    }

    private static long storedBytes(byte[] text) {
        return (long) Leb128.encodedBytes(text.length) + text.length;
    }

    private static void put(byte[] text, ByteBuffer out) {
        Leb128.put(out, text.length);
        out.put(text);
    }

    /** Whether some bytes are whole pairs of texts in the stored form. */
    static boolean isWellFormed(byte[] bytes, int from, int to) {
        int at = from;
        int texts = 0;
        for (; at < to; texts++) {
            int word = Leb128.wordAt(bytes, at, to);
            if (Leb128.sizeBytes(word) == Leb128.TOO_LONG) {
                return false;
            }
            at += Leb128.sizeBytes(word) + Leb128.value(word);
        }
        return at == to && texts % 2 == 0 && to - from <= MAX_BYTES;
    }

    private String nextText(ByteBuffer in) {
        int length = Leb128.get(in);
        in.position(in.position() + length);
        return new String(bytes, in.position() - length, length, UTF_8);
    }

    public Map<String, String> toMap() {
        Map<String, String> map = new LinkedHashMap<>();
        for (ByteBuffer in = ByteBuffer.wrap(bytes); in.hasRemaining(); ) {
            map.put(nextText(in), nextText(in));
        }
        return Collections.unmodifiableMap(map);
    }

    /** The metahash: FNV-1a over each key and value, each followed by a zero byte. */
    public long hash() {
        if (hash == 0) {
            hash = computeHash();
        }
        return hash;
    }

    private long computeHash() {
        long sum = FNV_OFFSET;
        for (ByteBuffer in = ByteBuffer.wrap(bytes); in.hasRemaining(); sum *= FNV_PRIME) {
            int end = Leb128.get(in) + in.position();
            for (int at = in.position(); at < end; at++) {
                sum = (sum ^ (bytes[at] & 0xFF)) * FNV_PRIME;
            }
            in.position(end);
        }
        return sum;
    }

    /** Whether a header is true only of the content or the tombstone that it was committed with. */
    public static boolean describesContent(String key) {
        return CONTENT_HEADERS.contains(key);
    }

    /** Whether a header stays with an object through later commits that lack it. */
    public static boolean isInherited(String key) {
        return key.equals("Content-Type") || key.startsWith("X-Object-Sysmeta-");
    }

    /** The headers whose keys pass a test, which sees each key once. */
    public Headers filter(Predicate<String> keeps) {
        ByteBuffer kept = ByteBuffer.allocate(bytes.length);
        for (ByteBuffer in = ByteBuffer.wrap(bytes); in.hasRemaining(); ) {
            int start = in.position();
            String key = nextText(in);
            int end = Leb128.get(in) + in.position();
            if (keeps.test(key)) {
                kept.put(bytes, start, end - start);
            }
            in.position(end);
        }
        return kept.hasRemaining() ? new Headers(Arrays.copyOf(kept.array(), kept.position())) : this;
    }

    /** The array itself, which the caller must not change. */
    public byte[] bytes() {
        return bytes;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Headers headers && Arrays.equals(bytes, headers.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        return toMap().toString();
    }
}
