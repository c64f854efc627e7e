package dev.cairn.dbfile.internal.content;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Fixtures.Scratch;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.SkewedFiles;
import dev.cairn.dbfile.SkewedFiles.Content;
import dev.cairn.dbfile.SkewedFiles.File;
import dev.cairn.dbfile.SkewedFiles.Skew;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.testing.Depth.QuickTries;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ContentSetProperties {

    /** The hashes that are left lead to the last slot, so that every search also wraps around. */
    @Property(seed = "1", tries = 200)
    @QuickTries(50)
    void collidingHashesNeverChangeAnAnswer(@ForAll long seed, @ForAll HashAlgorithm algorithm, @ForAll Skew skew)
            throws IOException {
        Random random = new Random(seed);
        List<File> added = SkewedFiles.random(random, algorithm, skew, random.nextInt(200), 200);
        List<File> sought = SkewedFiles.random(random, algorithm, skew, 200, 200);
        Set<Content> model = added.stream().map(File::content).collect(toSet());
        try (Scratch scratch = new Scratch();
                Snapshot left = Snapshot.open(SkewedFiles.write(scratch.resolve("added"), algorithm, added));
                Snapshot right = Snapshot.open(SkewedFiles.write(scratch.resolve("sought"), algorithm, sought));
                ContentSet set = new ContentSet(new Source(left.inner()).hashTable())) {
            set.addAll(withOneBitOfHash(left, seed));
            ContentBatch files = withOneBitOfHash(right, seed);
            boolean[] contained = set.containsEach(files);
            for (int file = 0; file < files.count; file++) {
                assertThat(contained[file])
                        .isEqualTo(model.contains(
                                sought.get((int) files.rows[file]).content()));
            }
        }
    }

    private static ContentBatch withOneBitOfHash(Snapshot snapshot, long seed) throws IOException {
        ContentBatch files = new ContentBatch(new Source(snapshot.inner()), seed);
        files.read(0, snapshot.fileCount());
        for (int file = 0; file < files.count; file++) {
            files.hashes[file] |= ~1L;
        }
        return files;
    }

    /** The work of adding and searching follows the length of the runs, so short runs keep it linear. */
    @Property(seed = "2", tries = 60)
    @QuickTries(20)
    void neitherAlikeNorEqualContentsCrowdTogether(
            @ForAll long seed, @ForAll HashAlgorithm algorithm, @ForAll Skew skew, @ForAll boolean fewContents)
            throws IOException {
        List<File> files = SkewedFiles.random(new Random(seed), algorithm, skew, 10_000, fewContents ? 3 : 1 << 20);
        try (Scratch scratch = new Scratch();
                Snapshot snapshot = Snapshot.open(SkewedFiles.write(scratch.resolve("db"), algorithm, files));
                ContentSet set = new ContentSet(new Source(snapshot.inner()).hashTable())) {
            ContentBatch batch = new ContentBatch(new Source(snapshot.inner()), seed);
            for (long row = 0; row < files.size(); row += ContentBatch.MAX_ROWS) {
                batch.read(row, files.size());
                set.addAll(batch);
            }
            assertThat(set.longestRun()).isBetween(1L, fewContents ? 3L : 300L);
        }
    }
}
