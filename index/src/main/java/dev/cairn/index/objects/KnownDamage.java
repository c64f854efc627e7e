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

    private final NavigableMap<ObjectKey, Place> keys = new ConcurrentSkipListMap<>();
    private volatile Consumer<ObjectKey> listener = _ -> {};

    /** Tells the listener the key of each change afterwards, in the thread that made it. */
    void onChange(Consumer<ObjectKey> newListener) {
        listener = newListener;
    }

    void noteRecord(ObjectKey key) {
        tellIf(keys.put(key, Place.RECORD) == null, key);
    }

    void noteContent(ObjectKey key) {
        tellIf(keys.putIfAbsent(key, Place.CONTENT) == null, key);
    }

    void forgetRecord(ObjectKey key) {
        tellIf(!keys.isEmpty() && keys.remove(key, Place.RECORD), key);
    }

    void forgetContent(ObjectKey key) {
        tellIf(!keys.isEmpty() && keys.remove(key, Place.CONTENT), key);
    }

    private void tellIf(boolean changed, ObjectKey key) {
        if (changed) {
            listener.accept(key);
        }
    }

    boolean contains(ObjectKey key) {
        return !keys.isEmpty() && keys.containsKey(key);
    }

    boolean isInContent(ObjectKey key) {
        return keys.get(key) == Place.CONTENT;
    }

    int count() {
        return keys.size();
    }

    List<ObjectKey> sorted() {
        return keys.keySet().stream().toList();
    }

    boolean anyIn(KeyRange range) {
        return !keys.isEmpty() && !within(range).isEmpty();
    }

    List<ObjectKey> recordsIn(KeyRange range) {
        return within(range).entrySet().stream()
                .filter(damaged -> damaged.getValue() == Place.RECORD)
                .map(Map.Entry::getKey)
                .toList();
    }

    private Map<ObjectKey, Place> within(KeyRange range) {
        return keys.subMap(range.first(), true, range.last(), true);
    }
}
