package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;

/** Makes, damages and looks at real directories. */
final class Trees {
    private Trees() {}

    /** Creates the items, with their parents. */
    static Path plant(Path root, List<Item> items) throws IOException {
        Files.createDirectories(root);
        for (Item item : items) {
            Path path = root.resolve(item.path().toPath()).normalize();
            Files.createDirectories(item.isDirectory() ? path : path.getParent());
            if (item.isFile()) {
                Files.writeString(path, item.content());
                Files.setLastModifiedTime(path, FileTime.from(item.time().toInstant()));
            } else if (!item.isDirectory()) {
                Files.createSymbolicLink(path, Path.of("../"));
            }
        }
        return root;
    }

    /** Changes a file's content and puts its time back, as a careless program would. */
    static void rewriteUnderSameTime(Path file, String content) throws IOException {
        FileTime time = Files.getLastModifiedTime(file);
        Object changed = Files.getAttribute(file, "unix:ctime");
        Files.writeString(file, content);
        // The kernel's clock is coarse, so the change time may take a few attempts to move.
        do {
            Files.setLastModifiedTime(file, time);
        } while (Files.getAttribute(file, "unix:ctime").equals(changed));
    }

    /** The names in a directory, in order. */
    static List<String> names(Path directory) throws IOException {
        try (var files = Files.list(directory)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    /** What verify reports, each as "KIND path". */
    static List<String> verify(Path file, Path root) throws IOException {
        List<String> found = new ArrayList<>();
        try (Snapshot snapshot = Snapshot.open(file)) {
            TreeScanner.builder().build().verify(snapshot, root, each -> found.add(each.kind() + " " + each.path()));
        }
        return found;
    }
}
