package dev.cairn.index.objects;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;

/** The keys that an open store has found damaged and that have not been healed since. Safe for many threads. */
final class KnownDamage {
    private enum Place {
        RECORD,
        CONTENT
    }

    private final NavigableMap<ObjectKey, Place> keys = new ConcurrentSkipListMap<>();
    private volatile Runnable listener = () -> {};

    /** Has the listener run after each change, in the thread that made it. */
    void onChange(Runnable newListener) {
        listener = newListener;
    }

    void noteRecord(ObjectKey key) {
        tellIf(keys.put(key, Place.RECORD) == null);
    }

    void noteContent(ObjectKey key) {
        tellIf(keys.putIfAbsent(key, Place.CONTENT) == null);
    }

    void forgetRecord(ObjectKey key) {
        tellIf(!keys.isEmpty() && keys.remove(key, Place.RECORD));
    }

    void forgetContent(ObjectKey key) {
        tellIf(!keys.isEmpty() && keys.remove(key, Place.CONTENT));
    }

    private void tellIf(boolean changed) {
        if (changed) {
            listener.run();
        }
    }

    boolean contains(ObjectKey key) {
        return !keys.isEmpty() && keys.containsKey(key);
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
