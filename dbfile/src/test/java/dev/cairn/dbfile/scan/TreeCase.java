package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static dev.cairn.dbfile.scan.UpdateOptions.defaults;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Fixtures.Scratch;
import dev.cairn.dbfile.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A real tree, a snapshot in a directory of its own, and a listener that notes what the last run told it. */
abstract class TreeCase {
    static final Instant NOON = Instant.parse("2024-02-29T12:00:01.123456789Z");

    final List<String> heard = new ArrayList<>();
    Scratch scratch;
    Path root;
    Path home;
    Path file;
    Path meta;
    UpdateSummary summary;

    @BeforeEach
    void makeDirectories() throws IOException {
        scratch = new Scratch();
        root = Files.createDirectory(scratch.resolve("tree"));
        home = Files.createDirectory(scratch.resolve("home"));
        file = home.resolve("db");
        meta = home.resolve("db.meta");
    }

    @AfterEach
    void removeDirectories() throws IOException {
        scratch.close();
    }

    TreeScanner.Builder scanner() {
        heard.clear();
        return TreeScanner.builder().hash(SHA_256).listener(new ScanListener() {
            @Override
            public void skipped(Skipped skipped) {
                heard.add(skipped.reason() + " " + skipped.path());
            }

            @Override
            public void suspect(BytePath path) {
                heard.add("suspect " + path);
            }

            @Override
            public void diskMissing(BytePath top, String reason) {
                heard.add("no disk " + top);
            }

            @Override
            public void notice(Notice notice) {
                heard.add(describe(notice));
            }
        });
    }

    private static String describe(Notice notice) {
        return switch (notice) {
            case Notice.CompanionIgnored _ -> "ignored";
            case Notice.CompanionNotWritten _ -> "not written";
            case Notice.IndexNotWritten _ -> "no index";
            case Notice.FiltersDropped _ -> "filters dropped";
            case Notice.SuspectForgotten suspect -> suspect.reason() + " " + suspect.path();
            case Notice.RehashContinued rehash ->
                "continued " + rehash.progressFile().getFileName();
            case Notice.ProgressReused progress -> "reused " + progress.fileCount();
            case Notice.ProgressExpired progress -> "expired " + progress.stopped();
        };
    }

    Path write(String name, String content, Instant time) throws IOException {
        Path path = root.resolve(name);
        Files.createDirectories(path.getParent());
        return Files.setLastModifiedTime(Files.writeString(path, content), FileTime.from(time));
    }

    /** Writes files that each hold their own name. */
    void plant(String... names) throws IOException {
        for (String name : names) {
            write(name, name, NOON);
        }
    }

    ScanResult scan(String... names) throws IOException {
        plant(names);
        return scanner().build().scan(root, file);
    }

    void rot(String name) throws IOException {
        Path path = root.resolve(name);
        Trees.rewriteUnderSameTime(path, "#" + Files.readString(path).substring(1));
    }

    void move(String from, String to) throws IOException {
        Files.move(root.resolve(from), root.resolve(to), StandardCopyOption.ATOMIC_MOVE);
    }

    /** Gives a name a new inode, under the time that all planted files have. */
    void replace(String name, String content) throws IOException {
        write("replacement", content, NOON);
        move("replacement", name);
    }

    ScanResult update() throws IOException {
        return update(defaults());
    }

    ScanResult update(UpdateOptions options) throws IOException {
        return update(scanner(), options);
    }

    ScanResult update(TreeScanner.Builder builder, UpdateOptions options) throws IOException {
        ScanResult result = builder.build().update(file, options);
        summary = result.changes().orElseThrow();
        return result;
    }

    List<String> verify() throws IOException {
        return Trees.verify(file, root);
    }

    /** What the listener hears while a scanner verifies the root. */
    List<String> heardInVerifying(TreeScanner.Builder builder) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            builder.build().verify(snapshot, root, _ -> true);
        }
        return heard;
    }

    List<String> paths() throws IOException {
        return Fixtures.entries(file).stream()
                .map(entry -> entry.path().toString())
                .toList();
    }

    static EntryCursor at(Snapshot snapshot, String path) throws IOException {
        EntryCursor entry = snapshot.subtree(BytePath.of(path));
        assertThat(entry.next()).as(path).isTrue();
        return entry;
    }

    Optional<Digest> digestOf(String path) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            return at(snapshot, path).entry().digest();
        }
    }

    static Digest sha256(String content) {
        return Fixtures.digest(SHA_256, content);
    }

    static void flip(Path file, long offset) throws IOException {
        Fixtures.patch(file, offset, (byte) (Files.readAllBytes(file)[(int) offset] ^ 1));
    }
}
