package dev.cairn.index.objects;

import static dev.cairn.index.objects.Stores.headers;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.Damage;
import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.objects.AuditFinding.Kind;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackupTest extends StoreCase {
    private final List<AuditFinding> findings = new ArrayList<>();

    private BackupResult backup(TunedOptions source, String name) throws IOException {
        return source.backup(scratch.path.resolve(name), findings::add);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void everyBackupBesideABusyWriterIsWholeAndOfOneMoment(boolean sync) throws Exception {
        try (BusyWriter writer = new BusyWriter(options("store").sync(sync))) {
            for (int round = 0; round < 15; round++) {
                long acknowledged = writer.awaitProgress();
                backup(options("store"), "backup" + round);
                try (IndexDb copy = open("backup" + round)) {
                    BusyWriter.assertOneMoment(copy, acknowledged);
                    assertThat(Stores.audit(copy)).isEmpty();
                }
            }
        }
        assertThat(findings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void contentIsLinkedOrCopiedAndDamageIsNamedAndStaysDamage(boolean sameFileSystem) throws IOException {
        try (IndexDb db = open()) {
            for (int number = 0; number < 4; number++) {
                Stores.put(db, numbered(number), 1, headers(1, "note=RECORD" + number));
            }
            Files.writeString(fileOf(db, numbered(1)), sameFileSystem ? "short" : "version number 9");
            Files.delete(fileOf(db, numbered(2)));
            Damage.flipBitIn(directory, "RECORD3");
            SimulatedDisk disk = new SimulatedDisk(scratch.path);
            disk.mountPoint = scratch.path.resolve(sameFileSystem ? "none" : "backup");

            assertThat(backup(optionsOn(disk), "backup"))
                    .isEqualTo(sameFileSystem ? new BackupResult(4, 3, 0, 3) : new BackupResult(4, 0, 3, 3));
            try (IndexDb copy = open("backup")) {
                assertThat(Files.isSameFile(fileOf(copy, numbered(0)), fileOf(db, numbered(0))))
                        .isEqualTo(sameFileSystem);
                for (List<AuditFinding> found : List.of(findings, Stores.audit(copy))) {
                    assertThat(found)
                            .extracting(AuditFinding::kind)
                            .containsExactly(Kind.CORRUPT, Kind.MISSING, Kind.DAMAGED_RECORD);
                }
            }
        }
    }

    @Test
    void aBackupThatWasNeverOpenedSurvivesDamageToItsOptionsAndCanDeleteOnAFullDisk() throws IOException {
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 1, headers(1));
        }
        backup(options("store"), "backup");
        Damage.flip(scratch.path.resolve("backup/db/options"), 20, 0);
        options("backup").salvage();
        TunedOptions options = options("backup");
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        disk.capacityBytes = disk.usedBytes();
        options.disk = disk;
        try (IndexDb copy = options.open()) {
            assertThat(copy.delete(KEY, 2, Metadata.EMPTY)).isTrue();
        }
    }

    /** The writer acts just before the backup links the file, and just after it has found that it cannot. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aKeyThatIsRemovedAndComesBackUnderItsNameIsNeitherMissingNorMixedUp(boolean backBeforeTheLink)
            throws IOException {
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 1, headers(1));
            Stores.put(db, NEIGHBOUR, 1, headers(1));
            SimulatedDisk disk = new SimulatedDisk(scratch.path);
            AtomicInteger links = new AtomicInteger();
            disk.hook = () -> {
                boolean isLink = StackWalker.getInstance()
                        .walk(calls ->
                                calls.anyMatch(call -> call.getMethodName().equals("link")));
                int number = isLink ? links.incrementAndGet() : 0;
                if (number == 1) {
                    db.remove(KEY, 1);
                }
                if (number == (backBeforeTheLink ? 1 : 2)) {
                    db.put(KEY, 1, headers(1), UTF_8.encode("version number X"));
                }
            };
            backup(optionsOn(disk), "backup");
        }
        assertThat(findings).isEmpty();
        try (IndexDb copy = open("backup")) {
            assertThat(Stores.read(copy, KEY)).contains("version number X");
        }
    }

    @Test
    void aDirectoryThatHoldsAnythingIsRefusedAndANewOneIsAsPrivateAsTheStore() throws IOException {
        open().close();
        Path precious = Files.writeString(
                Files.createDirectory(scratch.path.resolve("used")).resolve("file"), "kept");
        assertThatThrownBy(() -> backup(options("store"), "used")).isInstanceOf(DirectoryNotEmptyException.class);
        assertThat(precious).hasContent("kept");

        Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx------"));
        backup(options("store"), "new");
        assertThat(Files.getPosixFilePermissions(scratch.path.resolve("new")))
                .isEqualTo(Files.getPosixFilePermissions(directory));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPowerCutAtAnyStepLeavesAWholeBackupOrNoneThatOpens(boolean sameFileSystem) throws IOException {
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        disk.mountPoint = scratch.path.resolve(sameFileSystem ? "none" : "backup");
        Random random = new Random(1);
        // A writer that skips syncing leaves it to the backup to make even linked files durable.
        try (IndexDb db = optionsOn(disk).sync(false).open()) {
            for (int number = 0; number < 6; number++) {
                Stores.put(db, Stores.key(number), number + 1, headers(number));
            }
            List<ItemState> states = Stores.states(db);
            disk.hook = () -> checkCut(disk, random, states, false);
            backup(optionsOn(disk), "backup");
            disk.hook = () -> {};
            for (int cut = 0; cut < 10; cut++) {
                checkCut(disk, random, states, true);
            }
        }
    }

    private static void checkCut(SimulatedDisk disk, Random random, List<ItemState> states, boolean hasReturned) {
        try (Scratch image = new Scratch()) {
            disk.cutPower(image.path, random);
            try (IndexDb copy =
                    Stores.tiny(image.path.resolve("backup")).create(false).open()) {
                assertThat(Stores.states(copy)).isEqualTo(states);
                assertThat(Stores.audit(copy)).isEmpty();
            }
        } catch (NoSuchFileException | StoreFormatException noStore) {
            assertThat(hasReturned).isFalse();
        } catch (IOException failure) {
            throw new AssertionError(failure);
        }
    }

    @Test
    void aBackupThatFailsAtAnyStepIsWholeOrLeavesNothing() throws IOException {
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 1, headers(1));
        }
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        AtomicInteger untilFailure = new AtomicInteger();
        disk.hook = () -> {
            if (untilFailure.decrementAndGet() == 0) {
                throw new IOException("simulated failure");
            }
        };
        for (int failing = 3; untilFailure.get() <= 0; failing++) {
            untilFailure.set(failing);
            String name = "backup" + failing;
            try {
                backup(optionsOn(disk), name);
            } catch (IOException failure) {
                assertThat(scratch.path.resolve(name)).doesNotExist();
                continue;
            }
            try (IndexDb copy = open(name)) {
                assertThat(Stores.read(copy, KEY)).contains(Stores.content(1));
            }
        }
    }
}
