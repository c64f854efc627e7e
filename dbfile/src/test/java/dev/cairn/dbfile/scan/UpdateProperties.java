package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.Fixtures.Scratch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class UpdateProperties {

    @Property(seed = "1", tries = 60)
    void anUpdateEqualsAFreshScanAndReadsOnlyWhatChanged(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        List<Item> before = tree(random);
        List<Item> after = tree(random);
        try (Scratch scratch = new Scratch()) {
            Path root = scratch.resolve("tree");
            TreeScanner hashing = TreeScanner.builder().hash(SHA_256).build();
            hashing.scan(Trees.plant(root, before), scratch.resolve("updated"));
            Fixtures.deleteTree(root);
            hashing.scan(Trees.plant(root, after), scratch.resolve("fresh"));

            ScanResult result = TreeScanner.builder()
                    .build()
                    .update(
                            scratch.resolve("updated"),
                            UpdateOptions.defaults().force(true).trustTimes(true));
            assertThat(Fixtures.entries(scratch.resolve("updated")))
                    .isEqualTo(Fixtures.entries(scratch.resolve("fresh")));
            assertThat(result.hashedCount())
                    .isEqualTo(after.stream()
                            .filter(item -> item.isFile() && !before.contains(item))
                            .count());
        }
    }

    /** Content of one size differs in time by a nanosecond, and content of other sizes not at all. */
    private static List<Item> tree(Random random) {
        return Fixtures.randomTree(random).stream()
                .map(item -> "2".equals(item.content()) ? item.at(item.time().plusNanos(1)) : item)
                .toList();
    }
}
