package dev.cairn.index.objects;

import static dev.cairn.index.objects.Stores.headers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Whose a store is that root creates. */
class NewStoreOwnerTest extends StoreCase {
    private static final int SERVER = 4321;
    private static final int OTHER = 4322;

    @BeforeEach
    void makeTheServersStore() throws IOException {
        assumeThat(System.getProperty("user.name")).isEqualTo("root");
        makeDirectory("store", SERVER);
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 1, headers(1));
        }
    }

    private void makeDirectory(String name, int owner) throws IOException {
        Files.setAttribute(Files.createDirectory(scratch.path.resolve(name)), "unix:uid", owner);
    }

    private void syncTo(String name) throws IOException {
        try (IndexDb from = view();
                IndexDb to = options(name).layoutOf(from).open()) {
            assertThat(to.syncFrom(from, (_, _) -> {}).updatedCount()).isOne();
        }
    }

    private int ownerOf(String name) throws IOException {
        return (Integer) Files.getAttribute(scratch.path.resolve(name), "unix:uid");
    }

    private void assertAllBelongsTo(int owner, String name) throws IOException {
        try (Stream<Path> files = Files.walk(scratch.path.resolve(name))) {
            assertThat(files)
                    .allSatisfy(file -> assertThat(Files.getAttribute(file, "unix:uid"))
                            .as("%s", file)
                            .isEqualTo(owner));
        }
    }

    @Test
    void aStoreBelowAUsersDirectoryIsThatUsers() throws IOException {
        makeDirectory("home", OTHER);
        try (IndexDb db = open("home/disks/new")) {
            Stores.put(db, KEY, 1, headers(1));
            Files.delete(fileOf(db, KEY));
            Stores.audit(db);
            db.checkpoint();
        }
        assertAllBelongsTo(OTHER, "home");
    }

    @Test
    void aReplicaHasTheOwnerOfItsOriginal() throws IOException {
        syncTo("disks/new");
        assertAllBelongsTo(SERVER, "disks/new");
        assertThat(ownerOf("disks")).isZero();

        makeDirectory("mounted", 0);
        syncTo("mounted");
        assertAllBelongsTo(SERVER, "mounted/db");
        assertAllBelongsTo(SERVER, "mounted/objects");
        assertAllBelongsTo(SERVER, "mounted/tmp");
    }

    @Test
    void aReplicaInADirectoryThatWasMadeForItHasThatOnesOwner() throws IOException {
        makeDirectory("prepared", OTHER);
        syncTo("prepared");
        assertAllBelongsTo(OTHER, "prepared");
    }

    @Test
    void aNewLockFileGetsTheGroupOfRootsOwnStore() throws IOException {
        open("roots").close();
        Files.setAttribute(scratch.path.resolve("roots/db/options"), "unix:gid", OTHER);
        Path lock = scratch.path.resolve("roots/db/lock");
        Files.delete(lock);
        open("roots").close();
        assertThat(Files.getAttribute(lock, "unix:gid")).isEqualTo(OTHER);
    }

    @Test
    void theWayToABackupStaysItsUsers() throws IOException {
        makeDirectory("home", SERVER);
        options("store").backup(scratch.path.resolve("home/backups/monday"), _ -> {});
        assertAllBelongsTo(SERVER, "home");
    }
}
