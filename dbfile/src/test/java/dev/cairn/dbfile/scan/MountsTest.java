package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.scan.UpdateOptions.defaults;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.core.internal.tree.MountTable;
import dev.cairn.core.internal.tree.MountTable.Mount;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Unseen;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Mounts as a made-up table has them. To a walk they look like bind mounts, since the device stays the same. */
class MountsTest extends TreeCase {
    private TreeScanner.Builder mounting(String path, String type) throws IOException {
        return mounting(List.of(path), type);
    }

    private TreeScanner.Builder mounting(List<String> paths, String type) throws IOException {
        FileStatus status = new FileStatus();
        try (DirectoryReader reader = DirectoryReader.open(root)) {
            reader.stat(new byte[] {'.'}, status);
        }
        Path realRoot = root.toRealPath();
        TreeScanner.Builder builder = scanner();
        builder.mounts = () -> new MountTable(paths.stream()
                .map(path -> new Mount(realRoot.resolve(path).toString(), status.device(), type))
                .toList());
        return builder;
    }

    @Test
    void whatLayOnAnAbsentDiskIsKeptUntilItReturns() throws IOException {
        plant("disk/f", "disk/victim", "disk-note");
        mounting("disk", "ext4").build().scan(root, file);
        rot("disk/victim");
        update(mounting("disk", "ext4"), defaults());
        Files.move(root.resolve("disk"), scratch.resolve("unplugged"));
        plant("disk/stray");
        for (int round = 0; round < 2; round++) {
            assertThat(update().isComplete()).isFalse();
            assertThat(heard).containsExactly("DISK_MISSING disk", "suspect disk/victim");
            assertThat(summary).isEqualTo(new UpdateSummary(0, 0, 0, 0, 1, 2));
            assertThat(paths()).containsExactly(".", "disk", "disk/f", "disk/victim", "disk-note");
        }
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.check();
            assertThat(snapshot.companion().orElseThrow().mountPoints()).containsExactly(BytePath.of("disk"));
            assertThat(at(snapshot, "disk/f").details().isKept()).isTrue();
        }
        Fixtures.deleteTree(root.resolve("disk"));
        Files.move(scratch.resolve("unplugged"), root.resolve("disk"));
        ScanResult back = update(mounting("disk", "ext4"), defaults());
        assertThat(back.failedCount()).isZero();
        assertThat(back.hashedCount()).isOne();
        assertThat(verify()).containsExactly("CORRUPT disk/victim");
    }

    @Test
    void anAbsentDiskIsReportedWithItsEvidenceAndWithoutAFailure() throws IOException {
        plant("disk/f", "note");
        mounting("disk", "ext4").build().scan(root, file);
        unplug();
        List<Skipped> all = new ArrayList<>();
        ScanListener listener = new ScanListener() {
            @Override
            public void skipped(Skipped skipped) {
                all.add(skipped);
            }
        };
        update(scanner().listener(listener), defaults());
        assertThat(all)
                .containsExactly(new Skipped(
                        BytePath.of("disk"),
                        Skipped.Reason.DISK_MISSING,
                        Optional.empty(),
                        Optional.of("nothing is mounted there now")));
    }

    @Test
    void aMountPointThatHasGoneWithItsParentIsKeptUnlessForced() throws IOException {
        plant("media/disk/f", "note");
        mounting("media/disk", "ext4").build().scan(root, file);
        Fixtures.deleteTree(root.resolve("media"));
        update();
        assertThat(digestOf("media/disk/f")).contains(sha256("media/disk/f"));
        assertThat(update(defaults().force(true)).isComplete()).isTrue();
        assertThat(paths()).containsExactly(".", "note");
    }

    @Test
    void filesThatAreCopiedOffADiskAreHeldToItsDigestsBeforeItIsDropped() throws IOException {
        plant("disk/known", "disk/sound", "disk/victim", "disk/a/twin", "disk/b/twin", "note");
        mounting("disk", "ext4").build().scan(root, file);
        rot("disk/known");
        update(mounting("disk", "ext4"), defaults());
        for (String name : List.of("known", "sound", "victim", "a/twin", "b/twin")) {
            write("new/" + name, Files.readString(root.resolve("disk/" + name)), NOON);
        }
        rot("new/victim");
        rot("new/b/twin");
        unplug();
        update();
        assertThat(summary).isEqualTo(new UpdateSummary(5, 0, 0, 0, 4, 5));
        update(defaults().force(true));
        assertThat(verify()).containsExactly("CORRUPT new/b/twin", "CORRUPT new/known", "CORRUPT new/victim");
    }

    /** The filter is asked about a directory after it has been examined, and before it is listed. */
    private static TreeScanner.Builder onMeeting(TreeScanner.Builder builder, String directory, Change change) {
        AtomicBoolean done = new AtomicBoolean();
        return builder.threads(1).filter((path, _) -> {
            if (path.equals(BytePath.of(directory)) && !done.getAndSet(true)) {
                assertThatCode(change::make).doesNotThrowAnyException();
            }
            return true;
        });
    }

    private interface Change {
        void make() throws IOException;
    }

    private void unplug() throws IOException {
        Files.move(root.resolve("disk"), scratch.resolve("unplugged"));
        Files.createDirectory(root.resolve("disk"));
    }

    @Test
    void aScanIsIncompleteIfADiskGoesDuringIt() throws IOException {
        plant("disk/f");
        ScanResult result = onMeeting(mounting("disk", "ext4"), "disk", this::unplug)
                .build()
                .scan(root, file);
        assertThat(result.isComplete()).isFalse();
        assertThat(heard).containsExactly("DISK_MISSING disk");
    }

    @Test
    void whatLayOnADiskThatGoesDuringAnUpdateIsKept() throws IOException {
        plant("disk/f", "disk/sub/g", "note");
        mounting("disk", "ext4").build().scan(root, file);
        ScanResult result = update(onMeeting(mounting("disk", "ext4"), "disk", this::unplug), defaults());
        assertThat(result.isComplete()).isFalse();
        assertThat(summary).isEqualTo(new UpdateSummary(0, 0, 0, 0, 0, 2));
        assertThat(digestOf("disk/sub/g")).contains(sha256("disk/sub/g"));
    }

    @Test
    void aFolderThatIsRenamedDuringAnUpdateKeepsItsDigestsForTheNext() throws IOException {
        scan("old/victim", "note");
        rot("old/victim");
        ScanResult result = update(onMeeting(scanner(), "old", () -> move("old", "new")), defaults());
        assertThat(result.isComplete()).isFalse();
        assertThat(heard).containsExactly("DIRECTORY_LOST old");
        update();
        assertThat(paths()).containsExactly(".", "new", "new/victim", "note");
        assertThat(verify()).containsExactly("CORRUPT new/victim");
    }

    @Test
    void aTopThatLooksTheSameDoesNotShowThatADiskIsTheRecordedOne() throws IOException {
        plant("disk/lost+found/f", "disk/g");
        mounting("disk", "ext4").build().scan(root, file);
        Files.move(root.resolve("disk/lost+found/f"), scratch.resolve("f"));
        Files.move(root.resolve("disk/g"), scratch.resolve("g"));
        plant("disk/other");
        assertThat(update(mounting("disk", "ext4"), defaults()).isComplete()).isFalse();
        assertThat(paths()).contains("disk/g").doesNotContain("disk/other");
    }

    @Test
    void aDiskWhoseFilesHaveAllMovedIsStillTheRecordedOne() throws IOException {
        plant("disk/f");
        mounting("disk", "ext4").build().scan(root, file);
        move("disk/f", "disk/g");
        assertThat(update(mounting("disk", "ext4"), defaults()).isComplete()).isTrue();
        assertThat(paths()).containsExactly(".", "disk", "disk/g");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatANewMountCoversIsKeptUntilItIsUncovered(boolean oneFileSystem) throws IOException {
        plant("disk/f", "note", "other");
        scanner().oneFileSystem(oneFileSystem).build().scan(root, file);
        unplug();
        plant("disk/stranger");
        assertThat(heardInVerifying(mounting("disk", "ext4"))).containsExactly("no disk disk");
        for (int round = 0; round < 2; round++) {
            mounting("disk", "ext4").oneFileSystem(oneFileSystem).build().update(file, defaults());
            assertThat(heard).containsExactly("DISK_MISSING disk");
            assertThat(digestOf("disk/f")).contains(sha256("disk/f"));
        }
        Fixtures.deleteTree(root.resolve("disk"));
        Files.move(scratch.resolve("unplugged"), root.resolve("disk"));
        assertThat(update(defaults().keepFilters(true)).isComplete()).isTrue();
        assertThat(paths()).containsExactly(".", "disk", "disk/f", "note", "other");
    }

    @Test
    void aNewMountCoversNothingIfTheFilesAreOnItOrTheirFolderMadeWay() throws IOException {
        scan("disk/f", "aside/g");
        unplug();
        plant("disk/f");
        move("aside", "aside.old");
        plant("aside/new");
        update(mounting(List.of("aside", "disk"), "ext4"), defaults());
        assertThat(heard).isEmpty();
        assertThat(summary).isEqualTo(new UpdateSummary(1, 0, 0, 1, 0, 0));
    }

    @Test
    void anInnerDiskIsMissedUnderItsOwnName() throws IOException {
        plant("o/i/f", "note");
        mounting(List.of("o", "o/i"), "ext4").build().scan(root, file);
        Files.move(root.resolve("o/i"), scratch.resolve("unplugged"));
        Files.createDirectory(root.resolve("o/i"));
        assertThat(heardInVerifying(mounting("o", "ext4"))).containsExactly("no disk o/i");
        update(mounting("o", "ext4"), defaults());
        assertThat(heard).containsExactly("DISK_MISSING o/i");
        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThat(Unseen.mountPoints(snapshot)).containsExactly(BytePath.of("o/i"));
            assertThat(Unseen.countFiles(snapshot)).isOne();
        }
    }

    @Test
    void anInnerDiskDoesNotVouchForTheOuterOne() throws IOException {
        plant("o/own", "o/i/f", "o/i/g");
        mounting(List.of("o", "o/i"), "ext4").build().scan(root, file);
        Files.move(root.resolve("o/own"), scratch.resolve("own"));
        update(mounting("o/i", "ext4"), defaults());
        assertThat(heard).containsExactly("DISK_MISSING o");
        assertThat(paths()).contains("o/own");
    }

    @Test
    void oneSharedNameDoesNotHideAnAbsentDiskFromVerify() throws IOException {
        plant("disk/LABEL", "disk/f", "disk/g", "note");
        mounting("disk", "ext4").build().scan(root, file);
        unplug();
        plant("disk/LABEL");
        assertThat(heardInVerifying(scanner())).containsExactly("no disk disk");
        assertThat(heardInVerifying(mounting("disk", "ext4"))).containsExactly("no disk disk");
    }

    @Test
    void aDiskWhoseFilesAreExcludedIsNotTakenForAnother() throws IOException {
        plant("disk/f.tmp", "note");
        mounting("disk", "ext4").build().scan(root, file);
        ScanFilter filter = ScanFilter.ofRules(List.of(), List.of("tmp$"));
        mounting("disk", "ext4").filter(filter).build().update(file, defaults());
        assertThat(heard).isEmpty();
        assertThat(paths()).containsExactly(".", "disk", "note");
    }

    @Test
    void aMountPointMovesWithARenamedFolder() throws IOException {
        plant("old/disk/f");
        mounting("old/disk", "ext4").build().scan(root, file);
        move("old", "new");
        assertThat(update(mounting("new/disk", "ext4"), defaults()).isComplete())
                .isTrue();
        assertThat(paths()).containsExactly(".", "new", "new/disk", "new/disk/f");
    }

    @Test
    void withoutStableInodesTimesAreTrustedAndMovesAreFoundByName() throws IOException {
        plant("a", "old/victim");
        mounting("", "vfat").build().scan(root, file);
        replace("a", "a");
        assertThat(update(mounting("", "vfat"), defaults()).hashedCount()).isZero();
        rot("old/victim");
        move("old", "new");
        update(mounting("", "vfat"), defaults());
        assertThat(verify()).containsExactly("CORRUPT new/victim");
    }

    @Test
    void hashingStaysOutOfVirtualFileSystems() throws IOException {
        plant("a", "proc/kmsg");
        mounting("proc", "proc").build().scan(root, file);
        assertThat(paths()).containsExactly(".", "a", "proc");
        assertThat(update().isComplete()).isTrue();
    }
}
