package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.FileMode;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.Fixtures.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class TreeScannerProperties {

    @Property(seed = "1", tries = 60)
    void recordsTheTreeInWalkOrderOnAnyNumberOfThreads(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 9) int threads) throws IOException {
        List<Item> items = Fixtures.randomTree(new Random(seed));
        try (Scratch scratch = new Scratch()) {
            Path root = Trees.plant(scratch.resolve("tree"), items);
            TreeScanner.builder().hash(SHA_256).threads(threads).build().scan(root, scratch.resolve("db"));

            List<Entry> entries = Fixtures.entries(scratch.resolve("db"));
            assertThat(entries.stream().map(Entry::path).toList())
                    .isEqualTo(items.stream().map(Item::path).toList());
            for (Entry entry : entries) {
                Path real = root.resolve(entry.path().toPath());
                String content = items.get((int) entry.index()).content();
                assertThat(entry.sizeBytes()).isEqualTo(Files.getAttribute(real, "size", NOFOLLOW_LINKS));
                assertThat(entry.mode())
                        .isEqualTo(FileMode.ofPosix((Integer) Files.getAttribute(real, "unix:mode", NOFOLLOW_LINKS)));
                assertThat(entry.modified().toInstant())
                        .isEqualTo(
                                Files.getLastModifiedTime(real, NOFOLLOW_LINKS).toInstant());
                assertThat(entry.digest())
                        .isEqualTo(Optional.ofNullable(content).map(text -> Fixtures.digest(SHA_256, text)));
            }
        }
    }
}
