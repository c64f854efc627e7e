package dev.cairn.index.objects;

import dev.cairn.index.objects.internal.record.Headers;
import dev.cairn.index.objects.internal.record.Rank;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * An object's headers: an immutable map of strings, of at most 1 MiB. It is held as it is stored, which is each key and
 * value as an unsigned LEB128 length and UTF-8, in the byte order of the keys.
 */
public final class Metadata {
    /** The most that the stored form may have. */
    public static final int MAX_BYTES = Headers.MAX_BYTES;

    /** No metadata at all. */
    public static final Metadata EMPTY = new Metadata(Headers.EMPTY);

    final Headers headers;

    Metadata(Headers headers) {
        this.headers = headers;
    }

    /**
     * Copies a map.
     *
     * @throws IllegalArgumentException if it is too large, or has a lone surrogate, which UTF-8 cannot hold
     */
    public static Metadata of(Map<String, String> map) {
        return new Metadata(Headers.of(map));
    }

    /** The headers as an unmodifiable map, in the byte order of their keys. */
    public Map<String, String> toMap() {
        return headers.toMap();
    }

    /** The value of a header. Keys are compared exactly, case included. */
    public Optional<String> get(String key) {
        return Optional.ofNullable(toMap().get(key));
    }

    /** The metahash: FNV-1a over each key and value, each followed by a zero byte. It is shown as 16 hex digits. */
    public long hash() {
        return headers.hash();
    }

    /**
     * Merges as Hummingbird does. The result is the argument with the greater {@code X-Timestamp}, compared as text, or
     * {@code a} on a tie. It also gets what it lacks of the other's {@code Content-Length}, {@code Content-Type},
     * {@code deleted}, {@code ETag} and {@code X-Object-Sysmeta-*}. The result of several merges depends on their
     * order, so a store combines commits by {@linkplain IndexDb rules of its own}.
     *
     * @throws IllegalArgumentException if the result is too large
     */
    public static Metadata merge(Metadata a, Metadata b) {
        boolean secondWins = Rank.of(b.headers).isAbove(Rank.of(a.headers));
        Headers loser = secondWins ? a.headers : b.headers;
        Map<String, String> merged = new HashMap<>((secondWins ? b : a).toMap());
        loser.filter(key -> Headers.describesContent(key) || Headers.isInherited(key))
                .toMap()
                .forEach(merged::putIfAbsent);
        return of(merged);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Metadata metadata && headers.equals(metadata.headers);
    }

    @Override
    public int hashCode() {
        return headers.hashCode();
    }

    @Override
    public String toString() {
        return headers.toString();
    }
}
