package dev.cairn.index.objects;

import static dev.cairn.index.objects.Stores.headers;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MetadataRulesTest extends StoreCase {
    @Test
    void theHeadersOfAContentComeOnlyFromItsCommit() throws IOException {
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 1, headers(1, "ETag=first", "Content-Length=3"));
            db.updateMetadata(KEY, headers(3, "Colour=red", "deleted=true"));
            Stores.put(db, KEY, 2, headers(2, "ETag=second"));
            assertThat(metadataOf(db, KEY)).isEqualTo(headers(3, "Colour=red", "ETag=second"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"123", "132", "213", "231", "312", "321"})
    void nothingOutlivesADeletionWheneverItArrives(String order) throws IOException {
        try (IndexDb db = open()) {
            for (int step : order.chars().toArray()) {
                boolean _ = switch (step) {
                    case '1' -> Stores.put(db, KEY, 1, headers(1, "X-Object-Sysmeta-A=old", "Content-Type=old"));
                    case '2' -> db.delete(KEY, 2, headers(2, "deleted=true", "X-Object-Sysmeta-B=gone"));
                    default -> Stores.put(db, KEY, 3, headers(3, "ETag=new"));
                };
            }
            assertThat(metadataOf(db, KEY)).isEqualTo(headers(3, "ETag=new"));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDeletionWithoutAnXTimestampErasesTheUpdatesBeforeIt(boolean late) throws IOException {
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 1, headers(1));
            db.updateMetadata(KEY, headers(2, "X-Object-Sysmeta-A=old"));
            if (!late) {
                db.delete(KEY, 3, Metadata.EMPTY);
            }
            Stores.put(db, KEY, 4, headers(4));
            db.updateMetadata(KEY, headers(5, "X-Object-Sysmeta-B=new"));
            db.delete(KEY, 3, Metadata.EMPTY);
            assertThat(metadataOf(db, KEY)).isEqualTo(headers(5, "X-Object-Sysmeta-B=new"));
        }
    }

    @Test
    void aSecondCommitWithTheSameTimestampLeavesTheContentAndCountsForItsMetadata() throws IOException {
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 5, headers(5, "ETag=a", "Colour=red"));
            ByteBuffer other = ByteBuffer.allocate(100);
            assertThat(db.put(KEY, 5, headers(5, "ETag=b", "Colour=blue", "Content-Type=t"), other))
                    .isFalse();
            assertThat(metadataOf(db, KEY)).isEqualTo(headers(5, "ETag=a", "Colour=red", "Content-Type=t"));
            assertThat(db.put(KEY, 5, headers(6, "ETag=c"), other)).isFalse();
            assertThat(metadataOf(db, KEY)).isEqualTo(headers(6, "ETag=a", "Content-Type=t"));
            assertThat(Stores.read(db, KEY)).contains(Stores.content(5));
        }
    }

    @Test
    void noMetadataMakesAnObjectImpossibleToDelete() throws IOException {
        String huge = "x".repeat(1_000_000);
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 1, headers(1, "X-Object-Sysmeta-A=" + huge));
            assertThat(db.delete(KEY, 2, headers(2, "X-Object-Sysmeta-B=" + huge)))
                    .isTrue();

            // Updates that outrank any deletion, until the item has no room for more.
            Stores.put(db, KEY, 3, headers(3));
            for (int i = 0; i < 3; i++) {
                db.updateMetadata(KEY, Metadata.of(Map.of("X-Timestamp", "9" + i + huge, "X-Object-Sysmeta-" + i, "")));
            }
            assertThat(db.delete(KEY, 4, Metadata.of(Map.of("X-Timestamp", "8" + huge))))
                    .isTrue();
            assertThat(Stores.put(db, KEY, 5, headers(5))).isTrue();
            assertThat(metadataOf(db, KEY)).isEqualTo(headers(5));
        }
    }

    @Test
    void aHistoryDoesNotGrowWithTheNumberOfCommits() throws IOException {
        try (IndexDb db = open()) {
            Stores.put(db, KEY, 1, headers(1, "X-Object-Sysmeta-A=1"));
            Set<Long> sizes = new HashSet<>();
            for (int timestamp = 11; timestamp < 99; timestamp += 2) {
                Stores.put(db, KEY, timestamp, headers(timestamp, "Content-Type=" + timestamp));
                db.updateMetadata(KEY, headers(timestamp + 1, "Colour=" + timestamp));
                sizes.add(db.counters().liveBytes());
            }
            assertThat(sizes).hasSize(1);
        }
    }
}
