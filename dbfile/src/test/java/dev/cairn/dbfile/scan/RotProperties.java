package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static dev.cairn.dbfile.scan.UpdateOptions.defaults;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Fixtures.Scratch;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Duplicates;
import dev.cairn.testing.Depth.QuickTries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Applies random changes to a real tree and to a model of it, and compares the two at each update. */
class RotProperties {
    @Property(seed = "1", tries = 40)
    @QuickTries(12)
    void rotStaysInViewAndNothingSoundIsBlamed(@ForAll long seed) throws IOException {
        try (Scratch scratch = new Scratch()) {
            new Model(new Random(seed), scratch).run();
        }
    }

    /** One file, under however many names. */
    private static final class Inode {
        String content;

        /** What it held before it rotted, or null if it is sound. */
        String beforeRot;

        /** Whether the snapshot has seen its present time, without which rot looks like part of an edit. */
        boolean recorded;

        /** Whether an update has found the rot, so that a later edit cannot hide it. */
        boolean suspect;
    }

    private static final class Model {
        private final Random random;
        private final Path root;
        private final Path file;
        private final Map<String, Inode> files = new TreeMap<>();
        private final List<String> folders = new ArrayList<>(List.of("d0", "d1"));
        private final List<String> history = new ArrayList<>();
        private int counter = 2;

        Model(Random random, Scratch scratch) {
            this.random = random;
            this.root = scratch.resolve("tree");
            this.file = scratch.resolve("db");
        }

        void run() throws IOException {
            for (String folder : folders) {
                Files.createDirectories(root.resolve(folder));
            }
            for (int i = 0; i < 5; i++) {
                create(newName());
            }
            TreeScanner.builder().hash(SHA_256).build().scan(root, file);
            files.values().forEach(inode -> inode.recorded = true);
            for (int i = 0; i < 50; i++) {
                step(pick(List.copyOf(files.keySet())));
            }
            update(false);
        }

        private void step(String name) throws IOException {
            switch (random.nextInt(16)) {
                case 0 -> create(newName());
                case 1, 2 -> edit(name);
                case 3, 4 -> rot(name);
                case 5 -> restore(name);
                case 6 -> rename(name, newName());
                case 7 -> rename(name, pick(List.copyOf(files.keySet())));
                case 8 -> {
                    rename(name, newName());
                    createUnderOldName(name);
                }
                case 9 -> renameFolder();
                case 10 -> link(name);
                case 11 -> delete(name);
                case 12 -> stoppedUpdate();
                default -> update(random.nextInt(8) == 0);
            }
        }

        private <T> T pick(List<T> choices) {
            return choices.get(random.nextInt(choices.size()));
        }

        private String newName() {
            return pick(folders) + "/f" + counter++;
        }

        /** Few contents of one size, so that duplicates are common and a size gives nothing away. */
        private void write(String name, Inode inode, String content) throws IOException {
            inode.content = content;
            inode.recorded = false;
            Files.writeString(root.resolve(name), content);
            Files.setLastModifiedTime(root.resolve(name), FileTime.from(TreeCase.NOON.plusSeconds(7L * counter++)));
        }

        private void create(String name) throws IOException {
            history.add("create " + name);
            files.put(name, new Inode());
            write(name, files.get(name), "text " + random.nextInt(3));
        }

        /** If a renamed suspect went before an update saw it, its successor would look like an edit of it. */
        private void createUnderOldName(String name) throws IOException {
            create(name);
            if (files.values().stream().anyMatch(inode -> inode.suspect)) {
                update(false);
            }
        }

        private void edit(String name) throws IOException {
            Inode inode = files.get(name);
            history.add("edit " + name);
            write(name, inode, "text " + random.nextInt(3));
            if (!inode.suspect) {
                inode.beforeRot = null;
            }
        }

        private void rot(String name) throws IOException {
            Inode inode = files.get(name);
            if (inode.recorded) {
                history.add("rot " + name);
                inode.beforeRot = inode.beforeRot != null ? inode.beforeRot : inode.content;
                inode.content = "#ext " + random.nextInt(3);
                Trees.rewriteUnderSameTime(root.resolve(name), inode.content);
            }
        }

        private void restore(String name) throws IOException {
            Inode inode = files.get(name);
            if (inode.beforeRot != null) {
                history.add("restore " + name);
                inode.content = inode.beforeRot;
                Trees.rewriteUnderSameTime(root.resolve(name), inode.content);
            }
        }

        private void rename(String from, String to) throws IOException {
            // A file that lands on a suspect's name may be an editor's new version of it, which the model leaves out.
            Inode replaced = files.get(to);
            if (replaced == null || (!replaced.equals(files.get(from)) && !replaced.suspect)) {
                history.add("rename " + from + " " + to);
                Files.move(root.resolve(from), root.resolve(to), StandardCopyOption.ATOMIC_MOVE);
                files.put(to, files.remove(from));
            }
        }

        private void renameFolder() throws IOException {
            int which = random.nextInt(folders.size());
            String from = folders.set(which, "d" + counter++);
            String to = folders.get(which);
            history.add("rename " + from + " " + to);
            Files.move(root.resolve(from), root.resolve(to));
            for (String name : List.copyOf(files.keySet())) {
                if (name.startsWith(from + "/")) {
                    files.put(to + name.substring(from.length()), files.remove(name));
                }
            }
        }

        private void link(String name) throws IOException {
            String other = newName();
            history.add("link " + name + " " + other);
            Files.createLink(root.resolve(other), root.resolve(name));
            files.put(other, files.get(name));
            Files.createSymbolicLink(root.resolve(newName()), Path.of("..", name));
        }

        private void delete(String name) throws IOException {
            if (files.size() > 2) {
                history.add("delete " + name);
                Files.delete(root.resolve(name));
                files.remove(name);
            }
        }

        private void stoppedUpdate() throws IOException {
            history.add("stopped update");
            byte[] before = Files.readAllBytes(file);
            try {
                Stops.afterHashing(random.nextInt(2)).update(file, defaults().rehash(true));
            } catch (ScanCancelledException stopped) {
                assertThat(file).hasBinaryContent(before);
                return;
            }
            history.add("which had nothing left to hash, and finished");
            compare(false);
        }

        private void update(boolean accept) throws IOException {
            history.add(accept ? "accept" : "update");
            TreeScanner.builder().build().update(file, defaults().accept(accept).rehash(random.nextInt(6) == 0));
            compare(accept);
        }

        private void compare(boolean accept) throws IOException {
            List<String> corrupt = new ArrayList<>();
            files.forEach((name, inode) -> {
                inode.recorded = true;
                inode.suspect = !accept && inode.beforeRot != null && !inode.beforeRot.equals(inode.content);
                if (inode.suspect) {
                    corrupt.add("CORRUPT " + name);
                } else {
                    inode.beforeRot = null;
                }
            });
            assertThat(Trees.verify(file, root)).as("%s", history).containsExactlyInAnyOrderElementsOf(corrupt);
            try (Snapshot snapshot = Snapshot.open(file)) {
                snapshot.check();
                assertDigestsAndDuplicatesAreTrue(snapshot);
            }
        }

        private void assertDigestsAndDuplicatesAreTrue(Snapshot snapshot) throws IOException {
            assertThat(snapshot.fileCount()).isEqualTo(files.size());
            for (String name : files.keySet()) {
                assertThat(TreeCase.at(snapshot, name).entry().digest())
                        .as("%s after %s", name, history)
                        .contains(TreeCase.sha256(files.get(name).content));
            }
            Duplicates.in(snapshot).forEachFileGroup(group -> {
                Set<String> contents = new HashSet<>();
                for (long number = 0; number < group.count(); number++) {
                    contents.add(Files.readString(
                            root.resolve(group.member(number).path().toPath())));
                }
                assertThat(contents).as("%s", history).hasSize(1);
                return true;
            });
        }
    }
}
