package dev.cairn.jmh.files;

import dev.cairn.index.files.FileDatabase;
import dev.cairn.index.files.ItemId;
import dev.cairn.jmh.harness.Answers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;

/**
 * Times FileDatabase calls on random items, beside a HashMap. The IDs looked up are copies of the map's keys, as IDs
 * parsed from a request would be, so the map cannot match them by identity.
 */
@State(Scope.Thread)
public class FilesBenchmark {
    private static final int PICKS = 1 << 18;

    @Param("")
    public String root;

    /** Whether to fill the maps, which need a larger heap than the database does. */
    @Param("false")
    public boolean withMap;

    private final Map<ItemId, ItemId> parents = new HashMap<>();
    private final Map<ItemId, List<ItemId>> children = new HashMap<>();
    private final ItemId[] items = new ItemId[PICKS];
    private final ItemId[] directories = new ItemId[PICKS / 16];
    private FileDatabase db;
    private ItemId inbox;
    private ItemId renamed;
    private int position;

    @Setup
    public void setUp() throws IOException {
        db = FileDatabase.open(Path.of(root));
        List<ItemId> all = new ArrayList<>(db.getAll(false));
        SplittableRandom random = new SplittableRandom(1);
        for (ItemId id : withMap ? all : List.<ItemId>of()) {
            parents.put(id, db.getParent(id));
            children.computeIfAbsent(db.getParent(id), _ -> new ArrayList<>()).add(id);
        }
        for (int i = 0; i < PICKS; i++) {
            ItemId id = all.get(random.nextInt(all.size()));
            items[i] = ItemId.withIndex(id.name(), id.index());
            directories[i / 16] = db.getParent(id);
        }
        Path first = db.locateRelative(items[0]);
        Answers.requireEqual(db.locateRelative(db.getParent(items[0])).resolve(items[0].name()), first, "a parent");
        if (withMap) {
            Answers.requireEqual(
                    db.getByParent(directories[0], false),
                    children.getOrDefault(directories[0], List.of()),
                    "the children");
        }
        renamed = db.getByParent(ItemId.databaseId(), true).getLast();
        inbox = db.createDirectory("inbox", ItemId.databaseId());
    }

    @TearDown
    public void tearDown() throws IOException {
        db.delete(inbox, true);
        if (renamed.name().endsWith("x")) {
            renameDirectory();
        }
        db.close();
    }

    private ItemId nextItem() {
        return items[position++ & (PICKS - 1)];
    }

    @Benchmark
    public @Nullable ItemId hashMap() {
        return parents.get(nextItem());
    }

    @Benchmark
    public ItemId getParent() {
        return db.getParent(nextItem());
    }

    @Benchmark
    public Path locateRelative() {
        return db.locateRelative(nextItem());
    }

    @Benchmark
    public void getByParent(Blackhole sink) {
        readEach(db.getByParent(nextDirectory(), false), sink);
    }

    /** The map is spared the lock and the copy that would make it safe beside a writer. */
    @Benchmark
    public void hashMapOfLists(Blackhole sink) {
        readEach(Objects.requireNonNull(children.get(nextDirectory())), sink);
    }

    private ItemId nextDirectory() {
        return directories[position++ & (directories.length - 1)];
    }

    /** Reads each child, as a caller would. Otherwise the map would only have to return a reference to its list. */
    private static void readEach(List<ItemId> ids, Blackhole sink) {
        for (ItemId id : ids) {
            sink.consume(id.hashCode());
        }
    }

    @Benchmark
    public ItemId writeNew() throws IOException {
        return db.writeNew(ItemId.id(position++ + ".new"), inbox);
    }

    /** Renames a top-level directory that has thousands of items below it. */
    @Benchmark
    public ItemId renameDirectory() throws IOException {
        String name = renamed.name();
        renamed = db.rename(renamed, name.endsWith("x") ? name.substring(0, name.length() - 1) : name + "x");
        return renamed;
    }
}
