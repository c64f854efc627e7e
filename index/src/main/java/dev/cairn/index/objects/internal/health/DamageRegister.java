package dev.cairn.index.objects.internal.health;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.KeyRange;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * All the damage that a store has found and that has not been healed since. Whatever finds damage notes it here, and
 * whatever reports or repairs damage asks here. Safe for many threads.
 *
 * <p>The register stores only what the next opening could not cheaply find again. That is damaged content, for which a
 * writer keeps a <i>mark</i>: an empty file that is named after the key. A damaged record or segment shows when the log
 * is read. A checkpoint lets an opening skip that reading, so it takes a copy of the keys with damaged records.
 *
 * <p>A failure to store a mark is only logged. It must not fail the read that met the damage, and an audit finds the
 * damage again.
 */
public final class DamageRegister {
    /** Each damaged key with the bits of its places. */
    private final NavigableMap<Key, Integer> keys = new ConcurrentSkipListMap<>();

    /** By the number of a segment, its first damage that would stop a replay. */
    private final NavigableMap<Long, String> unreplayable = new ConcurrentSkipListMap<>();

    /** Null in a view, and in a writer that is still opening or has closed. */
    private volatile @Nullable Storage storage;

    private boolean hasUnsyncedMarks;

    /** Where a key is damaged. It can be both, and either can heal without the other. */
    public enum Place {
        RECORD(1),
        CONTENT(2);

        private final int bit;

        Place(int bit) {
            this.bit = bit;
        }
    }

    private record Storage(Disk disk, Path directory, Runnable afterChange) {}

    public void note(Key key, Place place) {
        if (!has(key, place)) {
            keys.merge(key, place.bit, (places, added) -> places | added);
            store(key);
        }
    }

    /**
     * Notes damage that was found without the key's lock, and returns false if a commit has replaced what is damaged.
     * The check comes after the note, so that a commit between the two cannot leave a stale note behind.
     */
    public boolean noteIfCurrent(Key key, Place place, BooleanSupplier isCurrent) {
        note(key, place);
        boolean current = isCurrent.getAsBoolean();
        if (!current) {
            forget(key, place);
        }
        return current;
    }

    public void forget(Key key, Place place) {
        if (hasKeys() && has(key, place)) {
            keys.computeIfPresent(key, (_, places) -> places == place.bit ? null : places & ~place.bit);
            store(key);
        }
    }

    /** Notes that a record of a segment is damaged together with its label, so that nothing says whose it was. */
    public void noteUnreplayable(long segment, String description) {
        unreplayable.put(segment, description);
    }

    public void forgetUnreplayable(long segment) {
        unreplayable.remove(segment);
    }

    public boolean hasKeys() {
        return !keys.isEmpty();
    }

    public boolean hasKeyIn(KeyRange range) {
        return hasKeys() && !within(range).isEmpty();
    }

    public boolean has(Key key) {
        return keys.containsKey(key);
    }

    private boolean has(Key key, Place place) {
        return (keys.getOrDefault(key, 0) & place.bit) != 0;
    }

    public List<Key> keys() {
        return keys.keySet().stream().toList();
    }

    /** Those keys of a range that are damaged in one place, in order. */
    public List<Key> keys(KeyRange range, Place place) {
        return within(range).stream().filter(key -> has(key, place)).toList();
    }

    private Set<Key> within(KeyRange range) {
        return keys.subMap(range.first(), true, range.last(), true).keySet();
    }

    /** Adds the known damage from a segment on to a writer's report, which may count keys that a view has not met. */
    public Health addTo(Health reported, long firstSegment) {
        Map.Entry<Long, String> first = unreplayable.ceilingEntry(firstSegment);
        return new Health(
                reported.logFailure(),
                reported.compactionFailure(),
                reported.lowOnSpace(),
                Math.max(reported.damagedKeyCount(), keys.size()),
                first == null ? null : first.getValue());
    }

    /** Reads the marks, and keeps them up to date. Each thread that notes or forgets a key then runs the callback. */
    public void startStoring(Disk disk, Path dbPath, Runnable afterChange) {
        Path directory = dbPath.resolve("damaged");
        if (Files.isDirectory(directory)) {
            readMarks(directory);
        }
        storage = new Storage(disk, directory, afterChange);
    }

    private void readMarks(Path directory) {
        try (DirectoryStream<Path> marks = Files.newDirectoryStream(directory)) {
            for (Path mark : marks) {
                String name = String.valueOf(mark.getFileName());
                if (name.matches(Key.TEXT_PATTERN)) {
                    note(Key.parse(name), Place.CONTENT);
                }
            }
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.WARNING, "cannot read " + directory, failure);
        }
    }

    private void store(Key key) {
        Storage target = storage;
        if (target != null) {
            updateMark(key, target);
            target.afterChange.run();
        }
    }

    /** Makes a key's mark agree with what is known now, so calls that overtake each other still leave it right. */
    private synchronized void updateMark(Key key, Storage target) {
        Path mark = target.directory.resolve(key.toString());
        boolean wanted = has(key, Place.CONTENT);
        if (wanted == Files.exists(mark)) {
            return;
        }
        try {
            if (wanted) {
                target.disk.createDirectories(target.directory);
                target.disk.create(mark).close();
            } else {
                target.disk.delete(mark);
            }
            hasUnsyncedMarks = true;
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot update " + mark, failure);
        }
    }

    /**
     * Syncs the marks, which is put off until the store closes so that no read or commit waits for it. Damage that an
     * open object meets later is not stored, since another writer may have the store by then.
     */
    public synchronized void stopStoring() {
        Storage last = Objects.requireNonNull(storage);
        storage = null;
        try {
            if (hasUnsyncedMarks) {
                last.disk.syncDirectory(last.directory);
            }
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot sync " + last.directory, failure);
        }
    }
}
