package dev.cairn.index.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Random operations, outside changes and reopenings. After each, the model, the index and the disk must agree. */
class FileDatabaseProperties {
    private static final List<String> NAMES =
            List.of("a", "b", "a.txt", "a.tmp", "x\uDCE9.bin", "long-" + "n".repeat(120));
    private static final String DIRECTORY = "(a directory)";

    /** By relative path. An ID is null until the database has chosen it. */
    private final Map<String, Item> model = new TreeMap<>();

    private FileDatabase db;
    private Path top;
    private Path root;
    private Random random;

    private record Item(ItemId id, String content) {}

    @Property(seed = "1", tries = 30)
    void theModelTheIndexAndTheDiskAgree(@ForAll long seed) throws IOException {
        random = new Random(seed);
        model.clear();
        try (Scratch scratch = new Scratch()) {
            top = scratch.path;
            root = top.resolve("db");
            db = FileDatabase.createDatabase(scratch.path, "db");
            try {
                for (int step = 0; step < 120; step++) {
                    step("content " + step);
                    compare();
                }
            } finally {
                db.close();
            }
        }
    }

    private void step(String content) throws IOException {
        List<String> directories = new ArrayList<>(List.of(""));
        model.forEach((path, item) -> directories.addAll(item.content.equals(DIRECTORY) ? List.of(path) : List.of()));
        String parent = pick(directories);
        String name = pick(NAMES);
        String target = join(parent, name);
        int choice = model.isEmpty() ? 0 : random.nextInt(14);
        String path = model.isEmpty() ? "" : pick(List.copyOf(model.keySet()));
        switch (choice) {
            case 0, 1, 2, 3 -> create(parent, name, target);
            case 4 -> move(path, join(parentOf(path), name), () -> db.rename(id(path), name));
            case 5, 6 -> move(path, join(parent, id(path).name()), () -> db.migrateItem(id(path), id(parent)));
            case 7 -> duplicate(path, parent, name);
            case 8 -> delete(path, random.nextBoolean());
            case 9 -> overwrite(path, content);
            case 10, 11 -> changeOutside(path, target, content);
            case 12 -> reopen();
            default -> {
                root = top.resolve(content).resolve("db");
                db.migrateDatabase(root.getParent());
            }
        }
    }

    private void create(String parent, String name, String target) throws IOException {
        ItemId id = ItemId.withIndex(name, random.nextInt(6));
        if (model.containsKey(target) || model.values().stream().anyMatch(item -> id.equals(item.id))) {
            assertRefused(() -> db.writeNew(id, id(parent)));
        } else {
            model.put(target, new Item(db.writeNew(id, id(parent)), name.contains(".") ? "" : DIRECTORY));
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
        assertThat(id.equals(sameSlot)).isEqualTo(keepsSlot);
        subtree(from).forEach(path -> model.put(to + path.substring(from.length()), model.remove(path)));
        model.put(to, new Item(id, model.get(to).content));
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
            new DurableFiles(Disk.system()).deleteRecursively(onDisk(victim));
            gone.forEach(model::remove);
        }
        ScanReport detected = db.scanForChanges(ItemId.databaseId(), ScanPolicy.DETECT_ONLY, true);
        assertThat(detected.removed().stream().map(change -> text(change.path())))
                .containsExactlyInAnyOrderElementsOf(gone);
        assertThat(detected.added().stream().map(change -> text(change.path())))
                .hasSize(adding ? 1 : 0)
                .allMatch(target::equals);
        assertThat(detected.unchangedCount()).isEqualTo(model.size());

        int way = random.nextInt(3);
        if (way == 0) {
            ScanReport report = db.scanForChanges(ItemId.databaseId(), ScanPolicy.REMOVE_NEW, true);
            assertThat(report.added()).isEmpty();
            assertThat(report.totalChangedCount()).isEqualTo(adding ? 1 : 0);
            return;
        }
        if (way == 1) {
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
        db = FileDatabase.createDatabase(root.getParent(), "db");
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
