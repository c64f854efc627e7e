package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.Fixtures.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;

/** Makes real directories. */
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
}
