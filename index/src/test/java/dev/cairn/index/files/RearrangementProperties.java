package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.Scratch;
import dev.cairn.index.files.internal.tree.Fingerprinter;
import dev.cairn.testing.Depth.QuickTries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Files and folders of few names are moved at random from outside, and new files take the places that they leave.
 * Whatever scans follow, no ID comes to mean another file, and no item is deleted. With inodes, none is lost either.
 * One file may be edited too. Without inodes nothing is left to know that file by, but it must not get the ID of
 * another.
 */
class RearrangementProperties {
    private enum Evidence {
        INODES,
        RESTORED,
        RESTORED_IN_SECONDS,
        NO_INODES
    }

    private final List<String> history = new ArrayList<>();
    private Random random;
    private Path root;
    private int files;

    @Property(seed = "1", tries = 600)
    @QuickTries(40)
    void noIdGoesToAnotherFile(@ForAll long seed) throws IOException {
        random = new Random(seed);
        history.clear();
        files = 0;
        Evidence evidence = pick(List.of(Evidence.values()));
        try (Scratch scratch = new Scratch()) {
            root = scratch.path.resolve("db");
            for (String folder : List.of("a", "b", "a/c", "b/c")) {
                create(Files.createDirectories(root.resolve(folder)).resolve("p"));
                create(root.resolve(folder).resolve("q"));
            }
            if (random.nextBoolean()) {
                for (Path folder : everything(true)) {
                    Files.setLastModifiedTime(folder, FileTime.from(Instant.ofEpochSecond(1, 1)));
                }
            }
            Map<ItemId, String> contents = new HashMap<>();
            try (FileDatabase db = open(evidence)) {
                for (ItemId id : db.getAll(false)) {
                    if (Files.isRegularFile(db.locateAbsolute(id))) {
                        contents.put(id, Files.readString(db.locateAbsolute(id)));
                    }
                }
            }
            if (evidence == Evidence.RESTORED || evidence == Evidence.RESTORED_IN_SECONDS) {
                restore(evidence == Evidence.RESTORED_IN_SECONDS);
            }
            for (int step = random.nextInt(8); step >= 0; step--) {
                rearrange();
            }
            if (random.nextBoolean()) {
                edit(pick(everything(false)), contents, evidence);
            }
            try (FileDatabase db = open(evidence)) {
                scan(db);
                check(db, contents, evidence);
            }
        }
    }

    private FileDatabase open(Evidence evidence) throws IOException {
        Fingerprinter fingerprinter = new Fingerprinter(_ -> evidence != Evidence.NO_INODES);
        return new FileDatabase(Disk.system(), fingerprinter, root, false, FileDatabaseOption.WITHOUT_SCAN);
    }

    private void create(Path file) throws IOException {
        files++;
        Files.writeString(file, "file " + files);
        Files.setLastModifiedTime(file, FileTime.from(Instant.ofEpochSecond(files, random.nextInt(1_000_000_000))));
    }

    private void restore(boolean inSeconds) throws IOException {
        Path old = Files.move(root, root.resolveSibling("old"));
        try (Stream<Path> all = Files.walk(old)) {
            for (Path from : all.toList()) {
                Instant time = Files.getLastModifiedTime(from).toInstant();
                Path to = Files.copy(from, root.resolve(old.relativize(from)));
                Files.setLastModifiedTime(
                        to, FileTime.from(inSeconds ? Instant.ofEpochSecond(time.getEpochSecond()) : time));
            }
        }
    }

    private void rearrange() throws IOException {
        Path folder = pick(everything(true));
        Path from = pick(everything(random.nextBoolean()));
        boolean creates = from.equals(root) || random.nextInt(4) == 0;
        Path to = creates
                ? folder.resolve(pick(List.of("p", "q")))
                : folder.resolve(Files.isDirectory(from) ? Path.of(pick(List.of("a", "b", "c"))) : from.getFileName());
        if (Files.exists(to) || (!creates && to.startsWith(from))) {
            return;
        }
        history.add((creates ? "new " : "mv " + root.relativize(from) + " ") + root.relativize(to));
        if (creates) {
            create(to);
        } else {
            Files.move(from, to);
        }
    }

    private void edit(Path file, Map<ItemId, String> contents, Evidence evidence) throws IOException {
        history.add("edit " + root.relativize(file));
        String before = Files.readString(file);
        Files.writeString(file, before + ", edited");
        if (evidence == Evidence.INODES) {
            contents.replaceAll((_, content) -> content.equals(before) ? before + ", edited" : content);
        } else {
            contents.values().remove(before);
        }
    }

    private void scan(FileDatabase db) throws IOException {
        for (int scans = random.nextInt(3); scans > 0; scans--) {
            List<ItemId> folders = new ArrayList<>(List.of(databaseId()));
            Stream.of("a", "b", "c").map(db::getIdsByName).forEach(folders::addAll);
            ItemId from = pick(folders);
            ScanPolicy policy = pick(List.of(ScanPolicy.values()));
            boolean recursive = random.nextBoolean();
            history.add("scan /" + db.locateRelative(from) + " " + policy + " " + recursive);
            db.scanForChanges(from, policy, recursive);
        }
        db.scanForChanges(databaseId(), ScanPolicy.ADD_NEW, true);
    }

    private void check(FileDatabase db, Map<ItemId, String> contents, Evidence evidence) throws IOException {
        List<String> onDisk = new ArrayList<>();
        for (Path file : everything(false)) {
            onDisk.add(Files.readString(file));
        }
        assertThat(onDisk).as("%s %s", evidence, history).containsAll(contents.values());
        for (Map.Entry<ItemId, String> item : contents.entrySet()) {
            ItemId id = item.getKey();
            if (evidence == Evidence.INODES || db.getIdsByName(id.name()).contains(id)) {
                assertThat(db.locateAbsolute(id))
                        .as("%s %s %s", id, evidence, history)
                        .hasContent(item.getValue());
            }
        }
    }

    private List<Path> everything(boolean folders) throws IOException {
        try (Stream<Path> all = Files.walk(root)) {
            return all.filter(path -> !path.startsWith(root.resolve(".cairn")) && Files.isDirectory(path) == folders)
                    .sorted()
                    .toList();
        }
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
