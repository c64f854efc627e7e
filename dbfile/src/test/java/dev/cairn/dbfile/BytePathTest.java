package dev.cairn.dbfile;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BytePathTest {
    @ParameterizedTest
    @CsvSource({
        "a, a, true",
        "a/b/c, a, true",
        "a, ., true",
        "., ., true",
        "ab, a, false",
        "a, a/b, false",
        "., a, false"
    })
    void aPathIsWithinItselfAndTheDirectoriesAboveIt(String path, String directory, boolean within) {
        assertThat(BytePath.of(path).isWithin(BytePath.of(directory))).isEqualTo(within);
    }

    @Test
    void ancestorsRunFromTheTopDownWithoutTheRoot() {
        assertThat(BytePath.of("a/b/c").ancestors()).containsExactly(BytePath.of("a"), BytePath.of("a/b"));
        assertThat(BytePath.of("a").ancestors()).isEmpty();
        assertThat(BytePath.ROOT.ancestors()).isEmpty();
    }
}
