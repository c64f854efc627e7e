package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.scan.UpdateOptions.defaults;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.EntryDetails;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a companion holds, and what happens when it is absent, damaged or another's. */
class CompanionTest extends TreeCase {
    @Test
    void eachEntryHasWhatTheSystemSaysOfIt() throws IOException {
        plant("a", "other");
        Files.createLink(root.resolve("b"), root.resolve("a"));
        Files.createSymbolicLink(root.resolve("link"), Path.of("../no/where"));
        scan();
        try (Snapshot snapshot = Snapshot.open(file)) {
            for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
                Map<String, Object> system =
                        Files.readAttributes(root.resolve(entry.path().toPath()), "unix:*", LinkOption.NOFOLLOW_LINKS);
                EntryDetails details = entry.details();
                assertThat(system)
                        .containsEntry("ino", details.inode())
                        .containsEntry("nlink", (int) details.linkCount())
                        .containsEntry("uid", (int) details.ownerId())
                        .containsEntry("gid", (int) details.groupId())
                        .containsEntry(
                                "ctime",
                                FileTime.from(Instant.ofEpochSecond(details.changedSeconds(), details.changedNanos())));
                assertThat(details.fileSystem()).isZero();
            }
            EntryDetails a = at(snapshot, "a").details();
            var rows = snapshot.inner().companion();
            long first = at(snapshot, "a").index();
            assertThat(rows.areSameFile(first, at(snapshot, "b").index())).isTrue();
            assertThat(rows.areSameFile(first, at(snapshot, "other").index())).isFalse();
            assertThat(a.linkTarget()).isEmpty();
            assertThat(at(snapshot, "link").details().linkTarget()).contains(BytePath.of("../no/where"));
        }
    }

    @Test
    void manyLinksKeepTheirTargetsWithinTheSizeLimit() throws IOException {
        long targetBytes = 0;
        for (int i = 0; i < 700; i++) {
            String target = i + "t".repeat(120);
            Files.createSymbolicLink(root.resolve("link" + i), Path.of(target));
            plant("file" + i);
            targetBytes += target.length();
        }
        scan();
        try (Snapshot snapshot = Snapshot.open(file)) {
            for (int i = 0; i < 700; i++) {
                assertThat(at(snapshot, "link" + i).details().linkTarget()).contains(BytePath.of(i + "t".repeat(120)));
            }
            assertThat(Files.size(meta)).isLessThan(48 * snapshot.entryCount() + targetBytes);
        }
    }

    @Test
    void detailsAreReadWithoutAllocation() throws IOException {
        Files.createSymbolicLink(root.resolve("link"), Path.of("a"));
        scan("a");
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Snapshot snapshot = Snapshot.open(file)) {
            EntryCursor entry = snapshot.cursor();
            byte[] target = new byte[16];
            long sum = readDetails(entry, target, 1000);
            long before = threads.getCurrentThreadAllocatedBytes();
            sum += readDetails(entry, target, 100_000);
            assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100_000);
            assertThat(sum).isNotZero();
        }
    }

    private static long readDetails(EntryCursor entry, byte[] target, int rounds) throws IOException {
        long sum = 0;
        for (int i = 0; i < rounds; i++) {
            entry.moveTo(i % 3);
            EntryDetails details = entry.details();
            sum += details.inode() + details.fileSystem() + details.linkCount() + details.diskBytes();
            sum += details.changedSeconds() + details.changedNanos() + details.ownerId() + details.groupId();
            sum += details.copyLinkTarget(target, 0) + (entry.hasDamagedDigest() ? 1 : 0);
        }
        return sum;
    }

    @Test
    void theEntriesAreTheSameWithoutACompanion() throws IOException {
        scan("a", "d/b");
        List<Entry> with = Fixtures.entries(file);
        scanner().companion(false).build().scanReplacing(root, file);
        assertThat(Fixtures.entries(file)).isEqualTo(with);
        assertThat(Trees.names(home)).containsExactly("db");
        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThat(snapshot.companion()).isEmpty();
            assertThat(snapshot.companionProblem()).isEmpty();
            assertThat(at(snapshot, "a").hasDetails()).isFalse();
            assertThatThrownBy(() -> at(snapshot, "a").details()).isInstanceOf(IllegalStateException.class);
        }
        rot("a");
        assertThat(update().hashedCount()).isZero();
        assertThat(verify()).containsExactly("CORRUPT a");
        assertThat(meta).exists();
    }

    @Test
    void aScanLeavesOutItsCompanionAndACopys() throws IOException {
        file = root.resolve("db");
        scan("a");
        update(defaults().keepCopy(root.resolve("old")));
        update(defaults().keepCopy(root.resolve("old")));
        assertThat(paths()).containsExactly(".", "a");
        assertThat(Trees.names(root)).containsExactly("a", "db", "db.meta", "old", "old.meta");
    }

    @Test
    void aKeptCopyIsTheOldPair() throws IOException {
        scan("a");
        byte[] snapshot = Files.readAllBytes(file);
        byte[] companion = Files.readAllBytes(meta);
        plant("b");
        update(defaults().keepCopy(home.resolve("old")));
        assertThat(home.resolve("old")).hasBinaryContent(snapshot);
        assertThat(home.resolve("old.meta")).hasBinaryContent(companion);
        assertThatThrownBy(() -> update(defaults().keepCopy(meta))).hasMessageContaining("the snapshot itself");
    }

    @Test
    void theReplacedFilesKeepTheirModes() throws IOException {
        scan("a");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
        Files.setPosixFilePermissions(meta, PosixFilePermissions.fromString("rw-------"));
        update();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-r-----");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(meta)))
                .isEqualTo("rw-------");
        Files.delete(meta);
        update();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(meta)))
                .isEqualTo("rw-r-----");
    }

    @Test
    void theReplacedFilesKeepTheirOwners() throws IOException {
        scan("a");
        assumeTrue(Files.getAttribute(file, "unix:uid").equals(0), "only root can give a file away");
        for (Path each : List.of(file, meta)) {
            Files.setAttribute(each, "unix:uid", 1234);
            Files.setAttribute(each, "unix:gid", 5678);
        }
        update();
        for (Path each : List.of(file, meta)) {
            assertThat(Files.readAttributes(each, "unix:uid,gid")).isEqualTo(Map.of("uid", 1234, "gid", 5678));
        }
    }

    @Test
    void theCompanionOfAnEarlierScanIsIgnoredAndReplaced() throws IOException {
        scan("a");
        byte[] stale = Files.readAllBytes(meta);
        update();
        Files.write(meta, stale);
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.check();
            assertThat(snapshot.companion()).isEmpty();
            assertThat(snapshot.companionProblem().orElseThrow()).hasMessageContaining("another snapshot");
        }
        update();
        assertThat(heard).containsExactly("ignored");
        update();
        assertThat(heard).isEmpty();
    }

    @Test
    void anyFlippedByteOrLostEndFailsTheCheckAndBlamesNoFile() throws IOException {
        Files.createSymbolicLink(root.resolve("link"), Path.of("a"));
        scan("a");
        byte[] sound = Files.readAllBytes(meta);
        for (int at = 0; at < sound.length; at++) {
            flip(meta, at);
            assertCheckFails("flipped at " + at);
            assertThat(verify()).isSubsetOf("DAMAGED_DIGEST a");
            Files.write(meta, Arrays.copyOf(sound, at < 4 ? 0 : at));
            assertCheckFails("cut at " + at);
            Files.write(meta, sound);
        }
        flip(meta, 70);
        update();
        assertThat(heard).containsExactly("ignored");
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.check();
        }
    }

    private void assertCheckFails(String why) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThatThrownBy(snapshot::check, why).isInstanceOf(SnapshotFormatException.class);
        }
    }

    @Test
    void aUsersOwnFilesAreNeverTouched() throws IOException {
        List<String> own = List.of("db.meta", "db.meta.0123abcd", "db.progress");
        for (String name : own) {
            Files.writeString(home.resolve(name), "my notes");
        }
        scan("a");
        assertThat(heard).containsExactly("not written");
        update();
        assertThat(heard).containsExactly("ignored", "not written");
        scanner().companion(false).build().update(file, defaults().rehash(true));
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.check();
        }
        for (String name : own) {
            assertThat(home.resolve(name)).hasContent("my notes");
        }
    }

    @Test
    void aLinkToASnapshotFindsTheCompanionBesideTheFile() throws IOException {
        scan("a");
        file = Files.createSymbolicLink(scratch.resolve("latest"), file);
        rot("a");
        update();
        assertThat(heard).containsExactly("suspect a");
        assertThat(Trees.names(home)).containsExactly("db", "db.meta");
        assertThat(scratch.resolve("latest.meta")).doesNotExist();
    }

    @Test
    void aDamagedDigestIsTheSnapshotsFaultAndIsComputedAgain() throws IOException {
        scan("a", "b");
        flip(file, Files.size(file) - 10);
        assertCheckFails("a damaged digest");
        assertThat(verify()).containsExactly("DAMAGED_DIGEST b");
        assertThat(update().hashedCount()).isOne();
        assertThat(heard).isEmpty();
        assertThat(digestOf("b")).contains(sha256("b"));
    }

    @Test
    void theChecksumOfADamagedDigestStillShowsRot() throws IOException {
        scan("a", "b");
        flip(file, Files.size(file) - 10);
        rot("b");
        update();
        assertThat(heard).containsExactly("DIGEST_DAMAGED b", "suspect b");
        assertThat(summary).isEqualTo(new UpdateSummary(0, 0, 1, 0, 1, 0));
        flip(file, Files.size(file) - 10);
        write("b", "b", NOON);
        update(defaults().accept(true));
        assertThat(heard).containsExactly("ACCEPTED b");
        assertThat(summary.suspectCount()).isZero();
    }

    @Test
    void neitherADamagedChecksumNorAnEditPassesForRot() throws IOException {
        scan("a");
        flip(meta, Files.size(meta) - 8);
        assertThat(update().hashedCount()).isOne();
        assertThat(heard).isEmpty();
        flip(file, Files.size(file) - 10);
        write("a", "#", NOON.plusSeconds(60));
        update();
        assertThat(heard).isEmpty();
    }

    @Test
    void aDigestThatAnotherProgramFilledInHasNoChecksum() throws IOException {
        scan("a");
        Fixtures.patch(meta, Files.size(meta) - 8, new byte[4]);
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.check();
        }
        assertThat(verify()).isEmpty();
        assertThat(update().hashedCount()).isZero();
        flip(file, Files.size(file) - 10);
        assertCheckFails("the update has given it one");
    }

    @Test
    void aDigestThatOnlyLooksTornStillCatchesRot() throws IOException {
        // This digest ends in a zero, and the right length of a name puts that byte alone past the end of a sector.
        String content = Stream.iterate(0, i -> i + 1)
                .map(i -> "content " + i)
                .filter(text -> sha256(text).toBytes()[31] == 0)
                .findFirst()
                .orElseThrow();
        for (int i = 0; i < 128; i++) {
            write("f" + i, content, NOON);
        }
        String victim = null;
        for (int length = 1; victim == null; length++) {
            assertThat(length).isLessThan(20);
            Path padding = Files.createDirectory(root.resolve("p".repeat(length)));
            scanner().build().scanReplacing(root, file);
            victim = fileWithTornLookingDigest();
            Files.delete(padding);
        }
        rot(victim);
        assertThat(scanner().build().resume(file).hashedCount()).isZero();
        update();
        assertThat(heard).containsExactly("suspect " + victim);
    }

    private String fileWithTornLookingDigest() throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            HashTable table = snapshot.inner().layout().hashes();
            for (long row = 0; row < table.rowCount(); row++) {
                if (table.looksTorn(row)) {
                    return snapshot.entry(table.entryIndex(row)).path().toString();
                }
            }
            return null;
        }
    }
}
