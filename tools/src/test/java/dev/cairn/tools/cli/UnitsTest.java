package dev.cairn.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitsTest {

    @ParameterizedTest
    @CsvSource({
        "0, 0 B",
        "9, 9 B",
        "10, 10 B",
        "999, 999 B",
        "1000, 1.0 kB",
        "9949, 9.9 kB",
        "9950, 10 kB",
        "126940, 127 kB",
        "2410010, 2.4 MB",
        "9223372036854775807, 9.2 EB"
    })
    void sizesAreSi(long bytes, String expected) {
        assertThat(Units.size(bytes)).isEqualTo(expected);
    }
}
