package dev.cairn.index.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.Scratch;
import dev.cairn.index.files.internal.fileops.DurableFiles;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/**
 * Random operations, some of them interrupted, with reopenings, changes and renames from outside, and a folder that
 * comes and goes as a disk does. After each, the model, the index and the disk must agree.
 */
class FileDatabaseProperties {
    private static final List<String> NAMES =
            List.of("a", "b", "a.txt", "a.tmp", "x\uDCE9.bin", "long-" + "n".repeat(120));
    private static final String DIRECTORY = "(a directory)";
    private static final String DISK = "disk";

    /** By relative path. An ID is null until the database has chosen it. */
    private final Map<String, Item> model = new TreeMap<>();

    /** The IDs of all that has vanished from outside. */
    private final Set<ItemId> lost = new HashSet<>();

    /** The paths of the lost items before the step. Only something at such a path may get a lost item's ID. */
    private final Map<ItemId, String> lostPaths = new HashMap<>();

    /** The items of the disk while it is absent. */
    private final Map<String, Item> absent = new TreeMap<>();

    private final InterruptingDisk disk = new InterruptingDisk();
    private FileDatabase db;
    private Path top;
    private Path root;
    private Random random;

    private record Item(ItemId id, String content) {}

    @Property(seed = "1", tries = 30)
    void theModelTheIndexAndTheDiskAgree(@ForAll long seed) throws IOException {
        random = new Random(seed);
        List.of(model, lostPaths, absent).forEach(Map::clear);
        lost.clear();
        try (Scratch scratch = new Scratch()) {
            top = scratch.path;
            root = top.resolve("db");
            db = new FileDatabase(disk.asDisk(), root);
            model.put(DISK, new Item(db.createDirectory(DISK, ItemId.databaseId()), DIRECTORY));
            try {
                for (int step = 0; step < 120; step++) {
                    stepPerhapsInterrupted("content " + step);
                    compare();
                }
            } finally {
                db.close();
            }
        }
    }

    /** The model changes only after a call returns, so an interrupted call must have changed nothing. */
    private void stepPerhapsInterrupted(String content) throws IOException {
        try {
            step(content);
        } catch (ClosedByInterruptException interrupted) {
            assertThat(Thread.currentThread().isInterrupted()).isTrue();
        } finally {
            disk.disarm();
        }
    }

    private void step(String content) throws IOException {
        List<String> directories = new ArrayList<>(List.of(""));
        model.forEach((path, item) -> directories.addAll(item.content.equals(DIRECTORY) ? List.of(path) : List.of()));
        String parent = pick(directories);
        String name = pick(NAMES);
        String target = join(parent, name);
        List<String> movable =
                model.keySet().stream().filter(path -> !path.equals(DISK)).toList();
        int choice = movable.isEmpty() ? 0 : random.nextInt(20);
        String path = movable.isEmpty() ? "" : pick(movable);
        if (choice <= 11 && random.nextInt(3) == 0) {
            disk.interruptAfter(random.nextInt(4));
        }
        switch (choice) {
            case 0, 1, 2, 3 -> create(parent, name, target);
            case 4 -> move(path, join(parentOf(path), name), () -> db.rename(id(path), name));
            case 5, 6 -> move(path, join(parent, id(path).name()), () -> db.migrateItem(id(path), id(parent)));
            case 7 -> duplicate(path, parent, name);
            case 8 -> delete(path, random.nextBoolean());
            case 9 -> overwrite(path, content);
            case 10 -> createInFreeSlot(parent, name, target);
            case 11 -> {
                db.migrateDatabase(top.resolve(content));
                root = top.resolve(content).resolve("db");
            }
            case 12, 13 -> changeOutside(path, target, content);
            case 14, 15 -> moveOutside(path, join(parent, id(path).name()));
            case 16 -> moveOutside(path, model.get(path).content.equals(DIRECTORY) ? target : path);
            case 17 -> saveOutside(path, content);
            case 18 -> mountOrUnmount();
            default -> reopen();
        }
    }

    private void create(String parent, String name, String target) throws IOException {
        ItemId id = ItemId.withIndex(name, random.nextInt(6));
        if (model.containsKey(target) || model.values().stream().anyMatch(item -> id.equals(item.id))) {
            assertRefused(() -> db.writeNew(id, id(parent)));
        } else if (absent.values().stream().noneMatch(item -> id.equals(item.id))) {
            model.put(target, new Item(db.writeNew(id, id(parent)), name.contains(".") ? "" : DIRECTORY));
            lost.remove(id);
        }
    }

    private void createInFreeSlot(String parent, String name, String target) throws IOException {
        if (model.containsKey(target)) {
            assertRefused(() -> db.createFile(name, id(parent)));
        } else {
            model.put(target, new Item(db.createFile(name, id(parent)), ""));
        }
    }

    private interface Move {
        ItemId run() throws IOException;
    }

    private void move(String from, String to, Move move) throws IOException {
        if (model.containsKey(to) || to.startsWith(from + "/")) {
            assertRefused(move::run);
            return;
        }
        ItemId sameSlot = ItemId.withIndex(to.substring(to.lastIndexOf('/') + 1), id(from).index());
        boolean keepsSlot =
                sameSlot.equals(id(from)) || model.values().stream().noneMatch(item -> sameSlot.equals(item.id));
        ItemId id = move.run();
        if (!lost.contains(sameSlot)) {
            assertThat(id.equals(sameSlot)).isEqualTo(keepsSlot);
        }
        moveInModel(from, to, id);
    }

    private void moveInModel(String from, String to, ItemId id) {
        subtree(from).forEach(path -> model.put(to + path.substring(from.length()), model.remove(path)));
        model.put(to, new Item(id, model.get(to).content));
    }

    private void moveOutside(String from, String to) throws IOException {
        if (model.containsKey(to) || to.startsWith(from + "/")) {
            return;
        }
        List<String> moved = subtree(from);
        Files.move(onDisk(from), onDisk(to));
        boolean keepsName = onDisk(from).getFileName().equals(onDisk(to).getFileName());
        if (!keepsName) {
            lost.add(id(from));
        }
        moveInModel(from, to, keepsName ? id(from) : null);
        if (random.nextBoolean()) {
            ScanReport detected = db.scanForChanges(ItemId.databaseId(), ScanPolicy.DETECT_ONLY, true);
            assertThat(paths(detected.removed())).containsExactlyInAnyOrderElementsOf(moved);
            assertThat(paths(detected.added())).containsExactlyInAnyOrderElementsOf(subtree(to));
        }
        switch (random.nextInt(4)) {
            case 0 -> reopen();
            case 1 -> db.scanForChanges(ItemId.databaseId(), ScanPolicy.REMOVE_NEW, true);
            default -> db.scanForChanges(ItemId.databaseId(), ScanPolicy.ADD_NEW, true);
        }
    }

    /** Saves a file as an editor does, by renaming a new file over it. */
    private void saveOutside(String path, String content) throws IOException {
        if (!model.get(path).content.equals(DIRECTORY)) {
            Files.move(Files.writeString(top.resolve("draft"), content), onDisk(path), StandardCopyOption.ATOMIC_MOVE);
            model.put(path, new Item(id(path), content));
            assertThat(db.scanForChanges(ItemId.databaseId(), ScanPolicy.DETECT_ONLY, true)
                            .totalChangedCount())
                    .isZero();
        }
    }

    private void mountOrUnmount() throws IOException {
        if (absent.isEmpty()) {
            subtree(DISK).forEach(path -> absent.put(path, model.remove(path)));
            absent.values().forEach(item -> lost.add(item.id));
            Files.move(onDisk(DISK), top.resolve("unmounted"));
        } else {
            Files.move(top.resolve("unmounted"), onDisk(DISK));
            model.putAll(absent);
            absent.clear();
        }
        reopen();
    }

    private static List<String> paths(List<ScanReport.Change> changes) {
        return changes.stream().map(change -> text(change.path())).toList();
    }

    private void duplicate(String from, String parent, String name) throws IOException {
        String to = join(parent, name);
        if (model.containsKey(to) || to.startsWith(from + "/")) {
            assertRefused(() -> db.duplicateItem(id(from), id(parent), name));
            return;
        }
        ItemId id = db.duplicateItem(id(from), id(parent), name);
        subtree(from)
                .forEach(
                        path -> model.put(to + path.substring(from.length()), new Item(null, model.get(path).content)));
        model.put(to, new Item(id, model.get(to).content));
    }

    private void delete(String path, boolean force) throws IOException {
        if (subtree(path).size() > 1 && !force) {
            assertRefused(() -> db.delete(id(path), false));
        } else {
            db.delete(id(path), force);
            subtree(path).forEach(model::remove);
        }
    }

    private void overwrite(String path, String content) throws IOException {
        if (model.get(path).content.equals(DIRECTORY)) {
            assertRefused(() -> db.overwriteExisting(id(path), new byte[0]));
        } else {
            db.overwriteExisting(id(path), content.getBytes(UTF_8));
            model.put(path, new Item(id(path), content));
        }
    }

    private void changeOutside(String victim, String target, String content) throws IOException {
        List<String> gone = model.containsKey(target) ? subtree(victim) : List.of();
        boolean adding = gone.isEmpty();
        if (adding) {
            Files.writeString(onDisk(target), content);
        } else {
            new DurableFiles(Disk.system()).delete(onDisk(victim));
            gone.forEach(path -> lost.add(model.remove(path).id));
        }
        ScanReport detected = db.scanForChanges(ItemId.databaseId(), ScanPolicy.DETECT_ONLY, true);
        assertThat(detected.removed().stream().map(change -> text(change.path())))
                .containsExactlyInAnyOrderElementsOf(gone);
        assertThat(detected.added().stream().map(change -> text(change.path())))
                .hasSize(adding ? 1 : 0)
                .allMatch(target::equals);
        assertThat(detected.unchangedCount()).isEqualTo(model.size());

        int way = random.nextInt(3);
        boolean mayBeLostItem = lost.stream().anyMatch(id -> adding && ("/" + target).endsWith("/" + id.name()));
        if (way == 0 && !mayBeLostItem) {
            ScanReport report = db.scanForChanges(ItemId.databaseId(), ScanPolicy.REMOVE_NEW, true);
            assertThat(report.added()).isEmpty();
            assertThat(report.totalChangedCount()).isEqualTo(adding ? 1 : 0);
            return;
        }
        if (way <= 1) {
            assertThat(db.scanForChanges(ItemId.databaseId(), ScanPolicy.ADD_NEW, true)
                            .added())
                    .isEqualTo(detected.added());
        } else {
            reopen();
        }
        if (adding) {
            model.put(target, new Item(null, content));
        }
    }

    private void reopen() throws IOException {
        db.close();
        db = new FileDatabase(disk.asDisk(), root);
    }

    private void compare() throws IOException {
        Map<String, Item> indexed = new TreeMap<>();
        for (ItemId id : db.getAll(false)) {
            boolean directory = Files.isDirectory(db.locateAbsolute(id));
            indexed.put(
                    text(db.locateRelative(id)),
                    new Item(id, directory ? DIRECTORY : new String(db.readExisting(id), UTF_8)));
        }
        model.replaceAll((path, item) ->
                item.id == null && indexed.containsKey(path) ? new Item(indexed.get(path).id, item.content) : item);
        assertThat(indexed).isEqualTo(model);
        compareLost();
        try (Stream<Path> files = Files.walk(root)) {
            assertThat(files.skip(1)
                            .filter(file -> !file.startsWith(root.resolve(".cairn")))
                            .map(file -> text(root.relativize(file)))
                            .sorted()
                            .toList())
                    .isEqualTo(List.copyOf(model.keySet()));
        }
        Map<ItemId, List<ItemId>> children = new HashMap<>();
        model.forEach((path, item) -> {
            assertThat(db.getParent(item.id)).isEqualTo(id(parentOf(path)));
            children.computeIfAbsent(id(parentOf(path)), _ -> new ArrayList<>()).add(item.id);
        });
        children.forEach((parent, ids) -> assertThat(db.getByParent(parent, true))
                .isEqualTo(ids.stream().sorted().toList()));
        String name = pick(NAMES);
        List<ItemId> all = model.values().stream().map(Item::id).sorted().toList();
        assertThat(db.getIdsByName(name))
                .isEqualTo(all.stream().filter(id -> id.name().equals(name)).toList());
        assertThat(db.getIdsByIndex(1))
                .isEqualTo(all.stream().filter(id -> id.index() == 1).toList());
    }

    private void compareLost() {
        model.forEach((path, item) -> {
            if (lost.remove(item.id)) {
                assertThat(path).as("the path of %s, which was lost", item.id).isEqualTo(lostPaths.get(item.id));
            }
        });
        lostPaths.clear();
        db.lostItems().forEach(item -> lostPaths.put(item.id(), text(item.path())));
        assertThat(lostPaths.keySet()).isEqualTo(lost);
    }

    private static void assertRefused(ThrowingCallable operation) {
        assertThatThrownBy(operation).isInstanceOf(FileDatabaseException.class);
    }

    private List<String> subtree(String top) {
        return model.keySet().stream()
                .filter(path -> path.equals(top) || path.startsWith(top + "/"))
                .toList();
    }

    private ItemId id(String path) {
        return path.isEmpty() ? ItemId.databaseId() : model.get(path).id;
    }

    private Path onDisk(String path) {
        return root.resolve(PathBytes.toPath(PathBytes.encode(path)));
    }

    private static String text(Path path) {
        return PathBytes.decode(PathBytes.of(path));
    }

    private static String join(String parent, String name) {
        return parent.isEmpty() ? name : parent + "/" + name;
    }

    private static String parentOf(String path) {
        return path.substring(0, Math.max(0, path.lastIndexOf('/')));
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
