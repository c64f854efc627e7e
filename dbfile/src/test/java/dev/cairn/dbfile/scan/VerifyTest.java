package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.scan.UpdateOptions.defaults;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerifyTest extends TreeCase {
    @ParameterizedTest
    @CsvSource({
        "2024-02-29T12:00:01.123456789Z, CORRUPT",
        "2024-02-29T12:00:01Z, CORRUPT",
        "2024-02-29T13:00:02Z, CORRUPT",
        "2024-02-29T12:00:01.124456789Z, MODIFIED",
        "2025-01-01T00:00:00Z, MODIFIED"
    })
    void theTimeOfACopyDecidesOnlyWhatOtherContentIsCalled(Instant time, String kind) throws IOException {
        scan("bad", "good", "gone", "short");
        root = scratch.resolve("copy");
        write("bad", "ba#", time);
        write("good", "good", time);
        write("short", "sh", time);
        assertThat(verify()).containsExactly(kind + " bad", "MISSING gone", kind + " short");
    }

    @Test
    void aWrongRootIsToldFromDeletionsThoughOneNameMatches() throws IOException {
        scan("LABEL", "a", "b");
        Files.delete(root.resolve("a"));
        Files.delete(root.resolve("b"));
        assertThat(heardInVerifying(scanner())).isEmpty();
        Path unplugged = Files.move(root, scratch.resolve("unplugged"));
        plant("LABEL");
        assertThat(heardInVerifying(scanner())).containsExactly("no disk .");
        root = Files.move(root, scratch.resolve("wrong"));
        assertThat(heardInVerifying(scanner())).containsExactly("no disk .");
        plant("a");
        assertThat(heardInVerifying(scanner())).isEmpty();
        root = unplugged;
        assertThat(heardInVerifying(scanner())).isEmpty();
    }

    @Test
    void hardLinksAreReadOnce() throws IOException {
        plant("a", "single");
        for (int i = 0; i < 300; i++) {
            Files.createLink(root.resolve("link" + i), root.resolve("a"));
        }
        assertThat(scanner().threads(3).build().scan(root, file).hashedCount()).isEqualTo(2);
        assertThat(digestOf("link299")).contains(sha256("a"));
        rot("a");
        assertThat(verify()).hasSize(301);
        assertThat(update().hashedCount()).isOne();
        assertThat(summary.suspectCount()).isEqualTo(301);
    }

    @Test
    void hashingLeavesAccessTimesAlone() throws IOException {
        FileTime longAgo = FileTime.from(NOON.minusSeconds(1_000_000));
        Path path = Files.setAttribute(write("a", "a", NOON), "lastAccessTime", longAgo);
        scan();
        update(defaults().rehash(true));
        assertThat(verify()).isEmpty();
        assertThat(Files.getAttribute(path, "lastAccessTime")).isEqualTo(longAgo);
    }
}
