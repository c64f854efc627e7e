package dev.cairn.index.objects.internal.commit;

import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.content.ContentFiles;
import dev.cairn.index.objects.internal.health.DamageRegister.Place;
import dev.cairn.index.objects.internal.record.Headers;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.Version;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Changes items, always in this order: rename the content into place, append the records, update the tables, and delete
 * the old content. So a crash can leave a file without an item, but never an item without its file.
 */
public record Committer(
        Catalog catalog, RecordLog log, LogSpace space, KeyLocks locks, ContentFiles files, SparePlans plans) {
    /** Fills a plan, and returns the result that the change is to have once the plan has been written. */
    public interface Planner<R extends @Nullable Object> {
        R fill(ChangePlan plan) throws IOException;
    }

    public Committer(Catalog catalog, RecordLog log, LogSpace space, ContentFiles files) {
        this(catalog, log, space, new KeyLocks(catalog), files, new SparePlans(catalog, files));
    }

    /** The same as {@link #change} for the commonest plan, {@link ChangePlan#commit}, without making garbage. */
    public boolean commit(long high, long low, int shard, Version incoming, Headers metadata, @Nullable Path temporary)
            throws IOException {
        ChangePlan plan = plans.take();
        ReentrantLock lock = locks.of(high, low, shard);
        lock.lock();
        try {
            boolean won = plan.commit(high, low, shard, incoming, metadata, temporary);
            write(plan);
            return won;
        } finally {
            lock.unlock();
            plans.giveBack(plan);
        }
    }

    /** Forgets those of a few keys whose items pass a test, and returns their number. */
    public int removeIf(List<Key> keys, Predicate<ItemBuffer> doomed) throws IOException {
        return change(keys, plan -> {
            for (Key key : keys) {
                plan.removeIf(key, doomed);
            }
            return plan.size();
        });
    }

    /** Makes changes to some keys, with one append. If it throws, none has been made. */
    public <R extends @Nullable Object> R change(List<Key> keys, Planner<R> planner) throws IOException {
        return locks.holdingAll(keys, () -> {
            ChangePlan plan = plans.take();
            try {
                R result = planner.fill(plan);
                write(plan);
                return result;
            } finally {
                plans.giveBack(plan);
            }
        });
    }

    private void write(ChangePlan plan) throws IOException {
        if (plan.size() == 0) {
            return;
        }
        long location = placeAndAppend(plan);
        for (int i = 0; i < plan.size(); i++) {
            PlannedChange change = plan.get(i);
            change.placeAt(location);
            catalog.publish(change.before, change.after);
        }
        log.noteApplied(plan.records);
        for (int i = 0; i < plan.size(); i++) {
            PlannedChange change = plan.get(i);
            if (change.replacesContent && catalog.damage.hasKeys()) {
                catalog.damage.forget(change.after.key(), Place.CONTENT);
            }
            if (change.oldFile != null && !change.keepsFileName()) {
                files.discard(change.oldFile);
            }
        }
    }

    private long placeAndAppend(ChangePlan plan) throws IOException {
        // A failed log may hold a record that the tables lack, whose content a rename could replace.
        log.requireUsable();
        boolean freesSpace = true;
        boolean hasFiles = false;
        for (int i = 0; i < plan.size(); i++) {
            freesSpace &= plan.get(i).freesSpace();
            hasFiles |= plan.get(i).newFile != null;
        }
        try {
            if (hasFiles) {
                placeFiles(plan);
            }
            return freesSpace ? space.forDeletion(() -> log.append(plan.records)) : space.append(plan.records);
        } catch (IOException failure) {
            discardNewFiles(plan);
            throw failure;
        }
    }

    private void placeFiles(ChangePlan plan) throws IOException {
        List<ContentFiles.Placement> placements = new ArrayList<>();
        for (int i = 0; i < plan.size(); i++) {
            PlannedChange change = plan.get(i);
            if (change.newFile != null) {
                placements.add(new ContentFiles.Placement(Objects.requireNonNull(change.temporary), change.newFile));
            }
        }
        files.place(placements);
    }

    private void discardNewFiles(ChangePlan plan) {
        for (int i = 0; i < plan.size() && log.isUsable(); i++) {
            PlannedChange change = plan.get(i);
            if (change.newFile != null && !change.keepsFileName()) {
                files.discard(change.newFile);
            }
        }
    }
}
