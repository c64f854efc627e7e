package dev.cairn.index.objects;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;

/** The keys that a store has found damaged and that have not been healed since. Safe for many threads. */
final class KnownDamage {
    private enum Place {
        RECORD,
        CONTENT
    }

    private final NavigableMap<Key, Place> keys = new ConcurrentSkipListMap<>();
    private volatile Consumer<Key> listener = _ -> {};

    /** Tells the listener the key of each change afterwards, in the thread that made it. */
    void onChange(Consumer<Key> newListener) {
        listener = newListener;
    }

    void noteRecord(Key key) {
        tellIf(keys.put(key, Place.RECORD) == null, key);
    }

    void noteContent(Key key) {
        tellIf(keys.putIfAbsent(key, Place.CONTENT) == null, key);
    }

    void forgetRecord(Key key) {
        tellIf(!keys.isEmpty() && keys.remove(key, Place.RECORD), key);
    }

    void forgetContent(Key key) {
        tellIf(!keys.isEmpty() && keys.remove(key, Place.CONTENT), key);
    }

    private void tellIf(boolean changed, Key key) {
        if (changed) {
            listener.accept(key);
        }
    }

    boolean contains(Key key) {
        return !keys.isEmpty() && keys.containsKey(key);
    }

    boolean isInContent(Key key) {
        return keys.get(key) == Place.CONTENT;
    }

    boolean isEmpty() {
        return keys.isEmpty();
    }

    int count() {
        return keys.size();
    }

    List<Key> sorted() {
        return keys.keySet().stream().toList();
    }

    boolean anyIn(KeyRange range) {
        return !keys.isEmpty() && !within(range).isEmpty();
    }

    List<Key> recordsIn(KeyRange range) {
        return within(range).entrySet().stream()
                .filter(damaged -> damaged.getValue() == Place.RECORD)
                .map(Map.Entry::getKey)
                .toList();
    }

    private Map<Key, Place> within(KeyRange range) {
        return keys.subMap(range.first(), true, range.last(), true);
    }
}
