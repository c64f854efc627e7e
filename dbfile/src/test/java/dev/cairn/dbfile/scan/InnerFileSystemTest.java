package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.scan.UpdateOptions.defaults;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cairn.dbfile.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** A real mount inside the tree. The scratch directory is in /dev/shm, so the root is /dev with all else left out. */
class InnerFileSystemTest extends TreeCase {
    private static final Path TOP = Path.of("/dev");

    private TreeScanner.Builder onlyTheTree() {
        Path tree = TOP.relativize(root);
        return scanner()
                .filter((path, _) ->
                        tree.startsWith(path.toPath()) || path.toPath().startsWith(tree));
    }

    @Test
    void aNamesakeWithAnotherInodeOnTheSameDiskIsAnotherFile() throws IOException {
        assumeTrue(root.startsWith(TOP));
        assumeFalse(Files.getAttribute(TOP, "unix:dev").equals(Files.getAttribute(root, "unix:dev")));
        plant("other", "another");
        write("v1/VERSION", "1.0", NOON);
        onlyTheTree().build().scan(TOP, file);
        write("v2/VERSION", "2.0", NOON);
        Fixtures.deleteTree(root.resolve("v1"));
        update(onlyTheTree(), defaults());
        assertThat(heard).isEmpty();
        assertThat(summary).isEqualTo(new UpdateSummary(1, 1, 0, 0, 0, 0));
    }
}
