package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.Fixtures.file;
import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.Snapshot;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TreeScannerTest {
    @TempDir
    Path directory;

    private Path root;
    private Path file;
    private final List<String> skipped = new ArrayList<>();

    private interface Action {
        void run() throws IOException;
    }

    @BeforeEach
    void setUp() throws IOException {
        root = Trees.plant(
                directory.resolve("tree"),
                List.of(file("a/x.txt", "1"), file("a/y.jpg", "2"), file("b/z.txt", "3"), file(".DS_Store", "")));
        file = directory.resolve("db");
    }

    @Test
    void sharesALargeDirectoryAmongThreadsAndKeepsItsOrder() throws IOException {
        List<Item> items = IntStream.range(1000, 4000)
                .mapToObj(i -> file(i % 7 == 0 ? i + "/inner" : "" + i, "" + i))
                .toList();
        Path wide = Trees.plant(directory.resolve("wide"), items);
        ScanResult result =
                TreeScanner.builder().hash(SHA_256).threads(5).build().scan(wide, file);
        assertThat(result)
                .isEqualTo(new ScanResult(3000 + 429 + 1, 3000, 12_000, 3000, 12_000, 0, 0, Optional.empty()));
        assertThat(Fixtures.entries(file).stream()
                        .flatMap(entry -> entry.digest().stream())
                        .toList())
                .isEqualTo(items.stream()
                        .map(item -> Fixtures.digest(SHA_256, item.content()))
                        .toList());
    }

    @Test
    void appliesRulesByType() throws IOException {
        assertThat(dryRun(List.of(), List.of())).containsExactly(".", "a", "a/x.txt", "a/y.jpg", "b", "b/z.txt");
        assertThat(dryRun(List.of("f:txt$"), List.of("d:^b"))).containsExactly(".", "a", "a/x.txt");
        assertThat(dryRun(List.of("d:b"), List.of())).containsExactly(".", "b", "b/z.txt");
        assertThat(dryRun(List.of("txt$"), List.of())).containsExactly(".");
        assertThat(dryRun(List.of("^a"), List.of("f:x"))).containsExactly(".", "a", "a/y.jpg");
        assertThat(file).doesNotExist();
    }

    private List<String> dryRun(List<String> includes, List<String> excludes) throws IOException {
        List<String> paths = new ArrayList<>();
        TreeScanner scanner = TreeScanner.builder()
                .filter(ScanFilter.ofRules(includes, excludes))
                .build();
        scanner.dryRun(root, file, path -> paths.add(path.toString()));
        return paths;
    }

    @Test
    void leavesOutItsOwnOutputAndRenewsAnIndex() throws IOException {
        Path inside = root.resolve("a/db");
        TreeScanner scanner = TreeScanner.builder().build();
        scanner.scan(root, inside);
        try (Snapshot snapshot = Snapshot.open(inside)) {
            snapshot.writeIndex();
        }
        byte[] oldIndex = Files.readAllBytes(root.resolve("a/db.idx"));
        scanner.scanReplacing(Files.createSymbolicLink(directory.resolve("link"), root), inside);
        assertThat(Fixtures.entries(inside)).hasSize(6);
        assertThat(Files.readAllBytes(root.resolve("a/db.idx"))).isNotEqualTo(oldIndex);
    }

    @Test
    void storesTheOffsetThatTheZoneHadAtEachTime() throws IOException {
        Trees.plant(
                root, List.of(file("summer", "").at(OffsetDateTime.parse("2024-07-01T12:00Z")), file("winter", "")));
        TreeScanner.builder().zone(ZoneId.of("Europe/Berlin")).build().scan(root, file);
        assertThat(Fixtures.entries(file).stream().map(entry -> entry.modified().toString()))
                .endsWith("2024-07-01T14:00+02:00", "2024-02-29T13:00:00.500+01:00");
    }

    @Test
    void staysOnOneFileSystemIfAsked() throws IOException {
        Path dev = Path.of("/dev");
        assumeTrue(Files.isDirectory(dev.resolve("pts")));
        for (boolean oneFileSystem : List.of(true, false)) {
            List<String> paths = new ArrayList<>();
            TreeScanner.builder()
                    .filter((path, _) -> path.toString().startsWith("pts"))
                    .oneFileSystem(oneFileSystem)
                    .build()
                    .dryRun(dev, file, path -> paths.add(path.toString()));
            assertThat(paths).contains("pts");
            assertThat(paths.contains("pts/ptmx")).isEqualTo(!oneFileSystem);
        }
    }

    @Test
    void whatVanishesDuringTheWalkIsOnlyAWarning() throws IOException {
        ScanFilter vandal = (path, _) -> {
            if (path.equals(BytePath.of("a/x.txt"))) {
                unchecked(() -> Files.delete(root.resolve("a/y.jpg")));
                unchecked(() -> Fixtures.deleteTree(root.resolve("b")));
            }
            return true;
        };
        ScanResult result = builder(() -> {}).threads(1).filter(vandal).build().scan(root, file);
        assertThat(skipped).containsExactly("a/y.jpg VANISHED", "b VANISHED");
        assertThat(result.isComplete()).isTrue();
        assertThat(Fixtures.entries(file)).hasSize(4);
    }

    @Test
    void aFileThatNoLongerFitsItsEntryStaysPending() throws IOException {
        Action change = () -> {
            Files.writeString(root.resolve("a/x.txt"), "9");
            Files.delete(root.resolve("a/y.jpg"));
            Files.createSymbolicLink(root.resolve("a/y.jpg"), Path.of("/dev/zero"));
        };
        ScanResult result = builder(change).build().scan(root, file);
        assertThat(skipped).containsExactly("a/x.txt CHANGED", "a/y.jpg CHANGED");
        assertThat(result.failedCount()).isEqualTo(2);
        assertThat(hashedPaths()).containsExactly("b/z.txt");
    }

    @Test
    void aScanCancelledWhileHashingResumes() throws IOException {
        AtomicReference<TreeScanner> scanner = new AtomicReference<>();
        scanner.set(builder(() -> scanner.get().cancel()).build());
        assertThatThrownBy(() -> scanner.get().scan(root, file)).isInstanceOf(ScanCancelledException.class);
        assertThat(Fixtures.entries(file)).hasSize(6);

        assertThat(TreeScanner.builder().build().resume(file).isComplete()).isTrue();
        assertThat(hashedPaths()).containsExactly("a/x.txt", "a/y.jpg", "b/z.txt");
    }

    @Test
    void aWalkThatIsStoppedInAnyWayKeepsTheOldFileAndNoThread() throws IOException {
        Files.writeString(file, "precious");
        Thread caller = Thread.currentThread();
        AtomicReference<TreeScanner> cancelling = new AtomicReference<>();
        cancelling.set(scannerThatWalksInto(() -> cancelling.get().cancel()));
        assertThatThrownBy(() -> cancelling.get().scanReplacing(root, file)).isInstanceOf(ScanCancelledException.class);

        assertThatThrownBy(() -> scannerThatWalksInto(caller::interrupt).scanReplacing(root, file))
                .isInstanceOf(ScanCancelledException.class);
        assertThat(Thread.interrupted()).isTrue();

        TreeScanner failing = scannerThatWalksInto(() -> {
            throw new IllegalStateException("from the filter");
        });
        assertThatThrownBy(() -> failing.scanReplacing(root, file)).hasMessage("from the filter");

        assertThat(file).hasContent("precious");
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("tree", "db");
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("cairn-"));
    }

    private static TreeScanner scannerThatWalksInto(Runnable trouble) {
        ScanFilter filter = (path, _) -> {
            if (path.equals(BytePath.of("b/z.txt"))) {
                trouble.run();
            }
            return true;
        };
        return TreeScanner.builder().threads(3).filter(filter).build();
    }

    /** A hashing scanner that notes what it skips, and acts once the entries are written. */
    private TreeScanner.Builder builder(Action beforeHashing) {
        return TreeScanner.builder().hash(SHA_256).listener(new ScanListener() {
            private boolean acted;

            @Override
            public void progress(Progress progress) {
                if (progress.phase() == Progress.Phase.HASHING && !acted) {
                    acted = true;
                    unchecked(beforeHashing);
                }
            }

            @Override
            public void skipped(Skipped entry) {
                skipped.add(entry.path() + " " + entry.reason());
            }
        });
    }

    private List<String> hashedPaths() throws IOException {
        return Fixtures.entries(file).stream()
                .filter(entry -> entry.digest().isPresent())
                .map(Entry::path)
                .map(BytePath::toString)
                .toList();
    }

    private static void unchecked(Action action) {
        try {
            action.run();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
