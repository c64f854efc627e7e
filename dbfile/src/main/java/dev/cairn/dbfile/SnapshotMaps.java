package dev.cairn.dbfile;

import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.index.DistinctDigests;
import java.io.UncheckedIOException;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Maps that read from the snapshot when asked, and hold nothing themselves. */
final class SnapshotMaps {
    private SnapshotMaps() {}

    static Map<EntryId, Entry> entriesById(Snapshot snapshot) {
        return view(
                key -> find(snapshot, key),
                () -> snapshot.entries().map(entry -> Map.entry(entry.id(), entry)),
                snapshot::entryCount);
    }

    static Map<EntryId, Digest> digestsById(Snapshot snapshot) {
        Supplier<Stream<Map.Entry<EntryId, Digest>>> pairs = () -> snapshot.entries()
                .filter(entry -> entry.digest().isPresent())
                .map(entry -> Map.entry(entry.id(), entry.digest().orElseThrow()));
        return view(
                key -> find(snapshot, key).flatMap(Entry::digest),
                pairs,
                () -> pairs.get().count());
    }

    static Map<Digest, Long> indexesByDigest(DistinctDigests digests) {
        return view(
                key -> {
                    long position = key instanceof Digest digest ? digests.positionOf(digest.bytes()) : -1;
                    return position < 0 ? Optional.empty() : Optional.of(entryIndex(digests, position));
                },
                () -> LongStream.range(0, digests.size())
                        .mapToObj(at -> Map.entry(new Digest(digests.digestAt(at)), entryIndex(digests, at))),
                digests::size);
    }

    private static Optional<Entry> find(Snapshot snapshot, Object key) {
        try {
            return key instanceof EntryId id ? snapshot.find(id) : Optional.empty();
        } catch (SnapshotFormatException damage) {
            throw new UncheckedIOException(damage);
        }
    }

    private static long entryIndex(DistinctDigests digests, long position) {
        try {
            return digests.entryIndexAt(position);
        } catch (FormatException damage) {
            throw new UncheckedIOException(damage);
        }
    }

    private static <K, V> Map<K, V> view(
            Function<Object, Optional<V>> lookup, Supplier<Stream<Map.Entry<K, V>>> pairs, LongSupplier count) {
        return Collections.unmodifiableMap(new AbstractMap<K, V>() {
            @Override
            public @Nullable V get(Object key) {
                return lookup.apply(key).orElse(null);
            }

            @Override
            public boolean containsKey(Object key) {
                return lookup.apply(key).isPresent();
            }

            @Override
            public Set<Map.Entry<K, V>> entrySet() {
                return new AbstractSet<>() {
                    @Override
                    public Iterator<Map.Entry<K, V>> iterator() {
                        return pairs.get().iterator();
                    }

                    @Override
                    public int size() {
                        return Math.clamp(count.getAsLong(), 0, Integer.MAX_VALUE);
                    }
                };
            }
        });
    }
}
