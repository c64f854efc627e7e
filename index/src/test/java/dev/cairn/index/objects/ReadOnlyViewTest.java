package dev.cairn.index.objects;

import static dev.cairn.index.objects.Stores.headers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.Damage;
import dev.cairn.index.Scratch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadOnlyViewTest extends StoreCase {
    @Test
    void aViewWritesNothingEvenWhereACrashHasLeftWorkToDo() throws IOException {
        Path copy = Files.createDirectory(scratch.path.resolve("copy"));
        try (IndexDb db = open();
                TempFile unfinished = db.tempFile(NEIGHBOUR, 1, -1).orElseThrow()) {
            Stores.put(db, KEY, 1, headers(1));
            unfinished.write(ByteBuffer.allocate(100));
            Scratch.copy(directory, copy);
        }
        Map<Path, String> before = Damage.everyFile(copy);
        try (IndexDb db = options("copy").readOnly(true).open()) {
            assertThat(Stores.read(db, KEY)).contains(Stores.content(1));
            assertThat(Stores.audit(db)).isEmpty();
            assertThatIllegalStateException().isThrownBy(() -> Stores.put(db, KEY, 3, Metadata.EMPTY));
            assertThatIllegalStateException().isThrownBy(() -> db.delete(KEY, 3, Metadata.EMPTY));
            assertThatIllegalStateException().isThrownBy(() -> db.remove(KEY, 3));
            assertThatIllegalStateException().isThrownBy(() -> db.removeOrphans(_ -> {}));
            assertThatIllegalStateException().isThrownBy(db::compact);
        }
        assertThat(Damage.everyFile(copy)).isEqualTo(before);
        assertThatThrownBy(() -> options("none").readOnly(true).open()).isInstanceOf(NoSuchFileException.class);
        assertThat(scratch.path.resolve("none")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aViewKeepsItsMomentAndTellsReplacedContentFromLost(boolean overtaken) throws IOException {
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 1, headers(1));
            Stores.put(db, NEIGHBOUR, 1, headers(1));
            Stores.put(db, numbered(1), 2, headers(2));
            try (IndexDb view = view()) {
                List<Item> moment = Stores.items(view);
                Stores.put(db, KEY, 3, headers(3));
                db.delete(numbered(1), 3, headers(3));
                Files.delete(fileOf(db, NEIGHBOUR));
                if (overtaken) {
                    db.compact();
                }
                assertThat(Stores.items(view)).isEqualTo(moment);
                assertThat(Stores.read(view, numbered(1))).contains(Stores.content(2));
                assertThatThrownBy(() -> view.openObject(KEY)).isInstanceOf(OutdatedViewException.class);
                assertThatThrownBy(() -> view.openObject(NEIGHBOUR)).isInstanceOf(NoSuchFileException.class);
                assertThat(Stores.audit(view)).extracting(AuditFinding::key).containsExactly(Optional.of(NEIGHBOUR));

                assertThat(view.refresh()).isEqualTo(!overtaken);
                assertThat(Stores.items(view)).isEqualTo(overtaken ? moment : Stores.items(db));
            }
        }
    }

    @Test
    void aKeyThatWasRemovedAndHasComeBackIsNotCalledMissing() throws IOException {
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 1, headers(1));
            Stores.put(db, NEIGHBOUR, 1, headers(1));
            Damage.flip(fileOf(db, NEIGHBOUR), 0, 0);
            try (IndexDb view = view()) {
                db.remove(KEY, 1);
                List<ObjectKey> found = new ArrayList<>();
                // The key comes back after the audit has missed its file, and before it looks at the log again.
                view.audit(finding -> {
                    found.add(finding.key().orElseThrow());
                    assertThatCode(() -> Stores.put(db, KEY, 1, headers(1))).doesNotThrowAnyException();
                });
                assertThat(found).containsExactly(NEIGHBOUR);
            }
        }
    }

    @Test
    void aViewFollowsWritersThatComeAndGo() throws IOException {
        open().close();
        try (IndexDb view = view()) {
            for (int opening = 0; opening < 4; opening++) {
                try (IndexDb db = open()) {
                    for (int number = 0; number < 300; number++) {
                        db.delete(numbered(200 * opening + number), opening + 1, headers(number));
                    }
                    assertThat(view.refresh()).isTrue();
                    assertThat(Stores.items(view)).isEqualTo(Stores.items(db));
                    assertThat(view.counters().liveBytes())
                            .isEqualTo(db.counters().liveBytes());
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void everyViewBesideABusyWriterIsOfOneMoment(boolean sync) throws Exception {
        try (BusyWriter writer = new BusyWriter(options("store").sync(sync))) {
            for (int round = 0; round < 40; round++) {
                long acknowledged = writer.awaitProgress();
                try (IndexDb view = view()) {
                    BusyWriter.assertOneMoment(view, acknowledged);
                    acknowledged = writer.awaitProgress();
                    BusyWriter.assertOneMoment(view, view.refresh() ? acknowledged : 0);
                }
            }
        }
    }
}
