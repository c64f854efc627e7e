package dev.cairn.index.objects;

import static dev.cairn.index.objects.Stores.headers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.Damage;
import dev.cairn.index.StoreFormatException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged content that one writer has met, as the next writers see it. */
class RememberedDamageTest extends StoreCase {
    private Path file;

    @BeforeEach
    void findDamage() throws IOException {
        try (IndexDb db = open();
                IndexDb replica = open("replica")) {
            Stores.put(db, KEY, 1, headers(1));
            replica.syncFrom(db, (_, _) -> {});
            file = fileOf(db, KEY);
            Files.writeString(file, "rot");
            assertThat(Stores.audit(db)).hasSize(1);
        }
    }

    private long reportedCount() throws IOException {
        try (IndexDb view = view()) {
            return view.health().damagedKeyCount();
        }
    }

    private SyncResult syncFrom(String name) throws IOException {
        try (IndexDb db = open();
                IndexDb source = open(name)) {
            return db.syncFrom(source, (_, _) -> {});
        }
    }

    @Test
    void outlastsWhatDoesNotRepairIt() throws IOException {
        try (IndexDb db = open()) {
            Stores.put(db, NEIGHBOUR, 1, headers(1));
            db.compact();
        }
        syncFrom("empty");
        options("store").salvage();
        try (IndexDb db = open()) {
            assertThat(db.damagedKeys()).containsExactly(KEY);
        }
        assertThat(reportedCount()).isOne();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void outlastsAPassingFaultOfTheRecord(boolean fromTheOpening) throws IOException {
        Path segment = directory.resolve("db/log/00000001.log");
        long lastByte = Files.size(segment) - 1;
        if (fromTheOpening) {
            Damage.flip(segment, lastByte, 0);
        }
        try (IndexDb db = open()) {
            if (!fromTheOpening) {
                Damage.flip(segment, lastByte, 0);
            }
            assertThatThrownBy(() -> db.lookup(KEY)).isInstanceOf(StoreFormatException.class);
            assertThat(db.health().damagedKeyCount()).isOne();

            Damage.flip(segment, lastByte, 0);
            db.compact();
            assertThat(db.lookup(KEY)).isPresent();
            assertThat(db.damagedKeys()).containsExactly(KEY);
        }
        assertThat(syncFrom("replica").repairedCount()).isOne();
        assertThat(reportedCount()).isZero();
    }

    @Test
    void isRepairedByAPlainSync() throws IOException {
        assertThat(syncFrom("replica").repairedCount()).isOne();
        try (IndexDb db = open()) {
            assertThat(db.damagedKeys()).isEmpty();
            assertThat(Stores.read(db, KEY)).contains(Stores.content(1));
        }
    }

    @Test
    void aFileThatCannotBeOpenedIsUnreadableAndIsRepairedToo() throws IOException {
        try (IndexDb db = open();
                IndexDb replica = open("replica")) {
            Stores.put(replica, NEIGHBOUR, 1, headers(1));
            db.syncFrom(replica, (_, _) -> {});
            Path loop = fileOf(db, NEIGHBOUR);
            Files.delete(loop);
            Files.createSymbolicLink(loop, loop);

            assertThat(Stores.audit(db))
                    .containsExactly(new AuditFinding(AuditFinding.Kind.UNREADABLE, loop, Optional.of(NEIGHBOUR)));
            assertThat(db.syncFrom(replica, (_, _) -> {}).repairedCount()).isOne();
            assertThat(Stores.read(db, NEIGHBOUR)).contains(Stores.content(1));
        }
    }

    @Test
    void endsWithTheObject() throws IOException {
        try (IndexDb db = open()) {
            db.delete(KEY, 2, headers(2));
        }
        open().close();
        assertThat(reportedCount()).isZero();
    }

    @Test
    void aSyncNoticesAFileThatWasPutBackByHand() throws IOException {
        Files.writeString(file, Stores.content(1));
        syncFrom("empty");
        assertThat(reportedCount()).isZero();
    }

    @Test
    void anAuditDropsAMarkThatACrashLeftBehind() throws IOException {
        Files.createFile(directory.resolve("db/damaged/" + NEIGHBOUR));
        try (IndexDb db = open()) {
            assertThat(db.damagedKeys()).containsExactly(KEY, NEIGHBOUR);
            Stores.audit(db);
            assertThat(db.damagedKeys()).containsExactly(KEY);
        }
    }
}
