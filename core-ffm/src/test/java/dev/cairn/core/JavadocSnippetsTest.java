package dev.cairn.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the snippets in the Javadoc. Each must stand here word for word, but for layout and assertions. */
class JavadocSnippetsTest {
    @TempDir
    Path directory;

    @Test
    void idPath() throws IOException {
        String path = IdPath.encode("/srv/blobs", 1_234_567); // /srv/blobs/m7/5n/1
        long id = IdPath.decode(path);

        assertThat(path).isEqualTo("/srv/blobs/m7/5n/1");
        assertThat(id).isEqualTo(1_234_567);
        Path file = IdPath.resolve(directory, id);
        Files.createDirectories(file.getParent());
        Files.writeString(file, "blob");
        assertThat(directory.resolve("m7/5n/1")).hasContent("blob");
    }

    @Test
    void crockford32() {
        String digits = Crockford32.encode(1_234_567); // 15nm7
        long id = Crockford32.decode("I5NM7"); // the same ID: upper case, and I for 1

        assertThat(digits).isEqualTo("15nm7");
        assertThat(id).isEqualTo(1_234_567);
    }
}
