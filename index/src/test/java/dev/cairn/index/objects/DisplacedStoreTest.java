package dev.cairn.index.objects;

import static dev.cairn.index.objects.Stores.headers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.cairn.index.Damage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stores, and parts of them, that are not where they were. */
class DisplacedStoreTest extends StoreCase {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aWriterWhoseStoreWasRestoredOverLeavesBothAlone(boolean goesOnWorking) throws IOException {
        Map<Path, String> restored;
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 1, headers(1));
            Files.move(directory, scratch.path.resolve("old"));
            options("old").backup(directory, _ -> {});
            restored = Damage.everyFile(directory);
            if (goesOnWorking) {
                assertThatIOException().isThrownBy(() -> Stores.put(db, KEY, 3, headers(3)));
                assertThatIOException().isThrownBy(db::compact);
                assertThatIOException().isThrownBy(() -> db.delete(KEY, 4, headers(4)));
                assertThat(db.health().logFailure().orElseThrow()).contains("moved, replaced or deleted");
            }
        }
        assertThat(Damage.everyFile(directory)).isEqualTo(restored);
        try (IndexDb old = open("old")) {
            assertThat(Stores.read(old, KEY)).contains(Stores.content(1));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"db/lock", "db/log/00000001.log", "objects"})
    void aWriterStopsOnceOneOfItsFilesHasGone(String name) throws IOException {
        try (IndexDb db = open()) {
            db.delete(KEY, 1, headers(1));
            Files.move(directory.resolve(name), scratch.path.resolve("elsewhere"));
            assertThatIOException()
                    .isThrownBy(() -> db.delete(KEY, 2, headers(2)))
                    .withMessageContaining(name);
            assertThat(db.lookup(KEY).orElseThrow().timestamp()).isEqualTo(1);
            assertThat(db.health().isHealthy()).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"store", "store/tmp"})
    void aDirectoryThatHasGoneIsNotAFullDisk(String name) throws IOException {
        try (IndexDb db = open()) {
            Files.move(scratch.path.resolve(name), scratch.path.resolve("elsewhere"));
            assertThatIOException().isThrownBy(() -> Stores.put(db, KEY, 1, headers(1)));
            assertThat(db.health().isLowOnSpace()).isFalse();
        }
    }

    @Test
    void norIsAReserveThatCannotGrowAfterAMove() throws IOException {
        try (IndexDb db = open()) {
            // The reserve for compaction follows the live records, and catches up at the next commit.
            Stores.put(db, KEY, 2, headers(2, "Padding=" + "x".repeat(2000)));
            Files.move(directory, scratch.path.resolve("elsewhere"));
            assertThatIOException().isThrownBy(() -> Stores.put(db, NEIGHBOUR, 2, headers(2)));
            assertThat(db.health().toString()).contains("moved, replaced or deleted", "space: ok");
        }
    }

    @Test
    void aLogThatHasGoneIsNotReplacedByThatOfAnEarlierSalvage() throws IOException {
        open().close();
        options("store").salvage();
        Files.move(directory.resolve("db/log"), scratch.path.resolve("elsewhere"));
        assertThatIOException().isThrownBy(() -> options("store").salvage()).withMessageContaining("restore a backup");
    }

    @Test
    void theContentOfAnotherStoreIsRefused() throws IOException {
        open().close();
        try (IndexDb other = open("other")) {
            Stores.put(other, KEY, 1, headers(1));
        }
        TunedOptions swapped = options("store").filePath(scratch.path.resolve("other/objects"));
        assertThatIOException().isThrownBy(() -> swapped.open()).withMessageContaining("another store");
        assertThatIOException().isThrownBy(() -> swapped.readOnly(true).open()).withMessageContaining("another store");
    }
}
