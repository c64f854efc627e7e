package dev.cairn.dbfile.scan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Snapshot;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a scan leaves out without being asked to, and what it must not. */
class LeftOutTest extends TreeCase {
    @Test
    void anEmptyRuleIsNoRule() throws IOException {
        List<String> empty = List.of("", "f:", "d:");
        plant("d/a", "b");
        scanner().filter(ScanFilter.ofRules(empty, empty)).build().scan(root, file);
        assertThat(paths()).containsExactly(".", "b", "d", "d/a");
        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThat(snapshot.companion().orElseThrow().isFiltered()).isFalse();
        }
    }

    @Test
    void anEmptyRuleDoesNotChangeTheOthers() throws IOException {
        plant("d/a", "d/ab", "c");
        scanner()
                .filter(ScanFilter.ofRules(List.of("", "f:a"), List.of("d:", "b")))
                .build()
                .scan(root, file);
        assertThat(paths()).containsExactly(".", "d", "d/a");
    }

    @Test
    void onlyAFileIsTheFindersDsStore() throws IOException {
        scan(".DS_Store/kept", ".DS_Store/.DS_Store", "d/.DS_Store");
        assertThat(paths()).containsExactly(".", ".DS_Store", ".DS_Store/kept", "d");
    }
}
