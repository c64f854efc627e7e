package dev.cairn.index.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the snippets in this package's Javadoc, word for word, with assertions between their statements. */
class JavadocSnippetsTest {
    @TempDir
    Path directory;

    @Test
    void fileDatabase() throws IOException {
        try (FileDatabase db = FileDatabase.open(directory)) {
            ItemId todo = db.createFile("todo.txt", ItemId.databaseId());
            db.overwriteExisting(todo, "buy rope".getBytes(UTF_8));
            ItemId archive = db.createDirectory("archive", ItemId.databaseId());
            db.migrateItem(todo, archive);
            byte[] content = db.readExisting(todo);
            assertThat(content).asString(UTF_8).isEqualTo("buy rope");
            assertThat(directory.resolve("archive/todo.txt")).hasContent("buy rope");
        }
    }

    @Test
    void bincode() throws IOException {
        record Point(int x, int y) {}
        byte[] bytes = Bincode.encode(new Point(3, 4), TypeOf.of(Point.class));
        assertThat(bytes).containsExactly(3, 0, 0, 0, 4, 0, 0, 0);
        Point point = Bincode.decode(bytes, TypeOf.of(Point.class));
        assertThat(point).isEqualTo(new Point(3, 4));
    }

    @Test
    void itemId() throws IOException {
        try (FileDatabase db = FileDatabase.open(directory)) {
            ItemId drafts = db.writeNew(ItemId.id("drafts"), ItemId.databaseId());
            db.writeNew(ItemId.id("notes.txt"), ItemId.databaseId());
            db.writeNew(ItemId.withIndex("notes.txt", 1), drafts);
            Path second = db.locateRelative(ItemId.withIndex("notes.txt", 1));
            assertThat(second).isEqualTo(Path.of("drafts/notes.txt"));
            assertThat(directory.resolve(second)).isEmptyFile();
            assertThat(directory.resolve("notes.txt")).isEmptyFile();
        }
    }

    @Test
    void typeOf() throws IOException {
        try (FileDatabase db = FileDatabase.open(directory)) {
            ItemId file = db.createFile("names.json", ItemId.databaseId());
            db.overwriteExistingJson(file, List.of("Ada", "Grace"), false);
            List<String> names = db.readExistingJson(file, new TypeOf<List<String>>() {});
            assertThat(names).containsExactly("Ada", "Grace");
            assertThat(directory.resolve("names.json")).hasContent("[\"Ada\",\"Grace\"]");
        }
    }

    @Test
    void genPath() throws IOException {
        Path working = GenPath.fromWorkingDir(0);
        assertThat(working).isEqualTo(Path.of("").toAbsolutePath());
        Path aboveCode = GenPath.fromExe(1);
        assertThat(aboveCode).isEqualTo(working.resolve("target"));
        Path sources = GenPath.fromClosestMatch("src");
        assertThat(sources).isEqualTo(working.resolve("src")).isDirectory();
    }
}
