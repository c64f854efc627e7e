package dev.cairn.dbfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.export.EntryPrinter;
import dev.cairn.dbfile.export.ExportFormat;
import dev.cairn.dbfile.export.Exporter;
import dev.cairn.dbfile.internal.format.Header;
import dev.cairn.dbfile.query.Change;
import dev.cairn.dbfile.query.Criterion;
import dev.cairn.dbfile.query.Diff;
import dev.cairn.dbfile.query.DiskUsage;
import dev.cairn.dbfile.query.Duplicates;
import dev.cairn.dbfile.query.HashStatistics;
import dev.cairn.dbfile.query.Outline;
import dev.cairn.dbfile.query.Search;
import dev.cairn.dbfile.query.Statistics;
import dev.cairn.dbfile.query.Unsynced;
import dev.cairn.dbfile.scan.ScanFilter;
import dev.cairn.dbfile.scan.ScanResult;
import dev.cairn.dbfile.scan.TreeScanner;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the snippets in the Javadoc. Each must stand here word for word, but for layout and assertions. */
class JavadocSnippetsTest {
    @TempDir
    Path directory;

    private Path root;
    private Path file;

    @BeforeEach
    void scanATree() throws IOException {
        root = directory.resolve("tree");
        file = directory.resolve("tree.ajfs");
        Files.createDirectories(root.resolve("docs"));
        Files.write(root.resolve("cat.jpg"), new byte[2000]);
        Files.writeString(root.resolve("docs/copy.txt"), "hello");
        Files.writeString(root.resolve("docs/notes.txt"), "hello");
        TreeScanner.builder().hash(HashAlgorithm.SHA_256).build().scan(root, file);
    }

    @Test
    void snapshot() throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            Entry notes = snapshot.find(BytePath.of("docs/notes.txt")).orElseThrow();
            assertThat(notes.sizeBytes()).isEqualTo(5);
            long hashed = snapshot.entries().filter(e -> e.digest().isPresent()).count();
            assertThat(hashed).isEqualTo(3);
        }
    }

    @Test
    void entryDetails() throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            long diskBytes = 0;
            for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
                diskBytes += entry.hasDetails() ? entry.details().diskBytes() : entry.sizeBytes();
            }
            assertThat(diskBytes % 512).isZero();
        }
    }

    @Test
    void entryCursor() throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            long totalBytes = 0;
            for (EntryCursor entry = snapshot.subtree(BytePath.of("docs")); entry.next(); ) {
                if (entry.type() == FileType.REGULAR_FILE) {
                    totalBytes += entry.sizeBytes();
                }
            }

            assertThat(totalBytes).isEqualTo(10);
        }
    }

    @Test
    void snapshotWriter() throws IOException {
        Files.delete(file);
        OffsetDateTime modified = OffsetDateTime.parse("2020-02-03T04:05:06Z");

        try (SnapshotWriter writer = SnapshotWriter.create(file, BytePath.of("/srv/photos"))) {
            writer.add(BytePath.ROOT, 4096, FileMode.ofPosix(040755), modified);
            writer.add(BytePath.of("cat.jpg"), 2_000_000, FileMode.ofPosix(0100644), modified);
            writer.commit();
        }

        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.check();
            assertThat(snapshot.entries().map(Entry::sizeBytes)).containsExactly(4096L, 2_000_000L);
        }
    }

    @Test
    void digestWriter() throws IOException {
        try (SnapshotWriter entries = SnapshotWriter.replace(file, BytePath.of(root))) {
            entries.add(
                    BytePath.of("cat.jpg"),
                    2000,
                    FileMode.ofPosix(0100644),
                    OffsetDateTime.parse("2020-02-03T04:05:06Z"));
            entries.commitWithHashTable(HashAlgorithm.SHA_256).close();
        }

        try (DigestWriter writer = DigestWriter.open(file)) {
            MessageDigest hasher = writer.algorithm().newMessageDigest();
            for (EntryCursor entry = writer.pending(); entry.next(); ) {
                byte[] content = Files.readAllBytes(root.resolve(entry.path().toPath()));
                writer.write(entry.index(), Digest.of(hasher.digest(content)));
            }
        }

        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThat(snapshot.entry(0).digest())
                    .contains(Digest.of(HashAlgorithm.SHA_256.newMessageDigest().digest(new byte[2000])));
        }
    }

    @Test
    void headerRepair() throws IOException {
        byte[] intact = Files.readAllBytes(file);
        byte[] damaged = intact.clone();
        damaged[Header.FILE_COUNT]++;
        Files.write(file, damaged);
        Path backup = directory.resolve("header.bak");

        HeaderRepair repair = HeaderRepair.rebuild(file);
        if (!repair.corrections().isEmpty()) {
            repair.saveCurrent(backup);
            repair.apply();
        }

        assertThat(file).hasBinaryContent(intact);
        assertThat(backup).hasBinaryContent(Arrays.copyOf(damaged, Header.BYTES));
    }

    @Test
    void treeScanner() throws IOException {
        Files.delete(file);

        TreeScanner scanner = TreeScanner.builder().hash(HashAlgorithm.SHA_256).build();
        ScanResult result = scanner.scan(root, file);
        boolean everythingWasRead = result.isComplete();

        assertThat(everythingWasRead).isTrue();
        assertThat(result.hashedCount()).isEqualTo(3);
    }

    @Test
    void scanFilter() throws IOException {
        ScanFilter filter = ScanFilter.ofRules(List.of(), List.of("d:^docs$"));
        TreeScanner.builder().filter(filter).build().scanReplacing(root, file);

        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThat(snapshot.entries().map(Entry::path)).containsExactly(BytePath.ROOT, BytePath.of("cat.jpg"));
        }
    }

    @Test
    void criterion() throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            Criterion photos = Criterion.nameGlob("*.jpg").and(Criterion.size(1000, Long.MAX_VALUE));
            List<BytePath> found = new ArrayList<>();
            for (EntryCursor match = photos.search(snapshot); match.next(); ) {
                found.add(match.path());
            }

            assertThat(found).containsExactly(BytePath.of("cat.jpg"));
        }
    }

    @Test
    void search() throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            Search largest = Search.of(Criterion.type(FileType.REGULAR_FILE))
                    .orderedBy(Search.Order.SIZE)
                    .limit(10);
            List<BytePath> found = new ArrayList<>();
            largest.run(List.of(snapshot), match -> found.add(match.entry().path()));

            assertThat(found).startsWith(BytePath.of("cat.jpg"));
        }
    }

    @Test
    void diff() throws IOException {
        Files.delete(root.resolve("cat.jpg"));

        List<BytePath> removed = new ArrayList<>();
        try (Snapshot before = Snapshot.open(file);
                Snapshot now = TreeScanner.builder().build().capture(root)) {
            Diff.of(before, now).forEach(change -> {
                if (change.kind() == Change.Kind.REMOVED) {
                    removed.add(change.entry().path());
                }
                return true;
            });
        }

        assertThat(removed).containsExactly(BytePath.of("cat.jpg"));
    }

    @Test
    void duplicates() throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            List<BytePath> spareCopies = new ArrayList<>();
            Duplicates.in(snapshot).forEachFileGroup(group -> {
                for (long number = 1; number < group.count(); number++) {
                    spareCopies.add(group.member(number).path());
                }
                return true;
            });

            assertThat(spareCopies).containsExactly(BytePath.of("docs/notes.txt"));
        }
    }

    @Test
    void unsynced() throws IOException {
        Path backupFile = directory.resolve("backup.ajfs");
        Path backupRoot = Files.createDirectory(directory.resolve("backup"));
        Files.writeString(backupRoot.resolve("renamed.txt"), "hello");
        TreeScanner.builder().hash(HashAlgorithm.SHA_256).build().scan(backupRoot, backupFile);

        List<BytePath> missing = new ArrayList<>();
        try (Snapshot source = Snapshot.open(file);
                Snapshot backup = Snapshot.open(backupFile)) {
            Unsynced.byContent(source, backup, entry -> {
                missing.add(entry.path());
                return true;
            });
        }

        assertThat(missing).containsExactly(BytePath.of("cat.jpg"));
    }

    @Test
    void outline() throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            StringBuilder tree = new StringBuilder();
            Outline.of(snapshot).maxDepth(1).forEach(BytePath.ROOT, line -> {
                tree.repeat("  ", line.depth()).append(line.path().name()).append('\n');
                return true;
            });

            assertThat(tree.toString()).isEqualTo(".\n  cat.jpg\n  docs\n");
        }
    }

    @Test
    void statistics() throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            Statistics statistics = Statistics.of(snapshot);
            long totalBytes = statistics.totalBytes();
            assertThat(totalBytes).isEqualTo(2010);
        }
    }

    @Test
    void diskUsage() throws IOException {
        List<BytePath> largest = new ArrayList<>();
        try (Snapshot snapshot = Snapshot.open(file)) {
            try (DiskUsage usage = DiskUsage.of(snapshot).measure()) {
                usage.forEachPath(BytePath.ROOT, 1, 10, share -> largest.add(share.name()));
            }
        }
        assertThat(largest).map(BytePath::toString).containsExactly(".", "docs", "cat.jpg");
    }

    @Test
    void hashStatistics() throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            long reclaimableBytes = HashStatistics.of(snapshot).reclaimableBytes();
            assertThat(reclaimableBytes).isEqualTo(5);
        }
    }

    @Test
    void exporter() throws IOException {
        Path csvFile = directory.resolve("tree.csv");

        try (Snapshot snapshot = Snapshot.open(file)) {
            Exporter.of(ExportFormat.CSV).absolutePaths(true).write(snapshot, csvFile);
        }

        assertThat(Files.readAllLines(csvFile))
                .hasSize(6)
                .last()
                .asString()
                .endsWith("," + root.resolve("docs/notes.txt"));
    }

    @Test
    void entryPrinter() throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();

            EntryPrinter printer = new EntryPrinter(out, EntryPrinter.Columns.PATH);
            for (EntryCursor entry = snapshot.children(BytePath.ROOT); entry.next(); ) {
                printer.print(entry);
            }
            printer.flush();

            assertThat(out.toString(UTF_8)).isEqualTo("cat.jpg\ndocs\n");
        }
    }
}
