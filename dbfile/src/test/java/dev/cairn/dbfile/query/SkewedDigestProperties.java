package dev.cairn.dbfile.query;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Fixtures.Scratch;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.SkewedFiles;
import dev.cairn.dbfile.SkewedFiles.Content;
import dev.cairn.dbfile.SkewedFiles.File;
import dev.cairn.dbfile.SkewedFiles.Skew;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.testing.Depth.QuickTries;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Queries by content on snapshots large enough for many batches and threads, with digests that are much alike. */
class SkewedDigestProperties {
    private static final int[] MAX_COUNTS = {3, 100, 2_000, 2_000, 40_000};

    private static List<File> someFiles(Random random, HashAlgorithm algorithm, Skew skew) {
        int count = random.nextInt(MAX_COUNTS[random.nextInt(MAX_COUNTS.length)]);
        return SkewedFiles.random(random, algorithm, skew, count, random.nextInt(4) == 0 ? 3 : count + 1);
    }

    @Property(seed = "1", tries = 200)
    @QuickTries(40)
    void unsyncedFilesAreThoseWhoseContentTheBackupLacks(
            @ForAll long seed, @ForAll HashAlgorithm algorithm, @ForAll Skew skew) throws IOException {
        Random random = new Random(seed);
        List<File> files = someFiles(random, algorithm, skew);
        List<File> copies = someFiles(random, algorithm, skew);
        Set<Content> held = copies.stream()
                .map(File::content)
                .filter(content -> content.digest() != null)
                .collect(toSet());
        try (Scratch scratch = new Scratch();
                Snapshot source = Snapshot.open(SkewedFiles.write(scratch.resolve("source"), algorithm, files));
                Snapshot backup = Snapshot.open(SkewedFiles.write(scratch.resolve("backup"), algorithm, copies))) {
            List<BytePath> found = new ArrayList<>();
            assertThat(Unsynced.byContent(source, backup, entry -> found.add(entry.path())))
                    .isEqualTo(source.countPending() + backup.countPending());
            assertThat(found)
                    .isEqualTo(files.stream()
                            .filter(file -> !held.contains(file.content()))
                            .map(File::path)
                            .toList());
        }
    }

    @Property(seed = "2", tries = 200)
    @QuickTries(40)
    void duplicatesComeInOrderWithAllTheirMembers(
            @ForAll long seed, @ForAll HashAlgorithm algorithm, @ForAll Skew skew, @ForAll boolean largestFirst)
            throws IOException {
        List<File> files = someFiles(new Random(seed), algorithm, skew);
        List<Map.Entry<Content, List<BytePath>>> found = new ArrayList<>();
        try (Scratch scratch = new Scratch();
                Snapshot snapshot = Snapshot.open(SkewedFiles.write(scratch.resolve("db"), algorithm, files))) {
            Duplicates.in(snapshot).largestFirst(largestFirst).forEachFileGroup(group -> {
                List<BytePath> paths = new ArrayList<>();
                for (long number = 0; number < group.count(); number++) {
                    paths.add(group.member(number).path());
                }
                return found.add(Map.entry(new Content(group.digest(), group.sizeBytes()), paths));
            });
        }
        Comparator<Content> order = Comparator.<Content>comparingLong(
                        content -> largestFirst ? -content.sizeBytes() : 0)
                .thenComparing(content -> content.digest().toString())
                .thenComparingLong(Content::sizeBytes);
        Map<Content, List<BytePath>> groups = files.stream()
                .filter(file -> file.content().digest() != null)
                .collect(groupingBy(File::content, mapping(File::path, toList())));
        assertThat(found)
                .isEqualTo(groups.entrySet().stream()
                        .filter(group -> group.getValue().size() > 1)
                        .sorted(Map.Entry.comparingByKey(order))
                        .toList());
    }
}
