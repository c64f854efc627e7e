package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.scan.UpdateOptions.defaults;
import static java.time.temporal.ChronoField.NANO_OF_SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;

class StoppedRehashTest extends TreeCase {
    private void stopRehashAfter(int files) {
        assertThatThrownBy(
                        () -> Stops.afterHashing(files).update(file, defaults().rehash(true)))
                .isInstanceOf(ScanCancelledException.class);
    }

    @Test
    void aPlainUpdateFinishesItOnce() throws IOException {
        scan("sound", "victim");
        rot("victim");
        stopRehashAfter(0);
        // Trusting times makes this rot as invisible to a plain update as a bad sector is.
        assertThat(update(defaults().trustTimes(true)).hashedCount()).isEqualTo(2);
        assertThat(heard).containsExactly("continued db.progress", "suspect victim");
        assertThat(update(defaults().accept(true)).hashedCount()).isOne();
    }

    @Test
    void aSnapshotWithoutDigestsStillGetsThem() throws IOException {
        plant("a");
        TreeScanner.builder().build().scan(root, file);
        stopRehashAfter(0);
        TreeScanner.builder().build().update(file, defaults());
        assertThat(digestOf("a")).contains(sha256("a"));
    }

    @Test
    void recentProgressIsUsedAndToldOf() throws IOException {
        scan("a", "b");
        stopRehashAfter(2);
        plant("c");
        assertThat(update(defaults().rehash(true)).hashedCount()).isOne();
        assertThat(heard).containsExactly("reused 2");
    }

    @Test
    void oldProgressIsNotUsed() throws IOException {
        scan("a", "b");
        stopRehashAfter(2);
        Files.setLastModifiedTime(home.resolve("db.progress"), FileTime.from(NOON.with(NANO_OF_SECOND, 0)));
        assertThat(update(defaults().rehash(true)).hashedCount()).isEqualTo(2);
        assertThat(heard).containsExactly("expired 2024-02-29T12:00:01Z");
    }
}
