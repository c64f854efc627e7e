package dev.cairn.tools.snapshot.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SearchTermsTest {
    private static final Instant NOW = Instant.parse("2024-03-31T23:00:00Z");

    @ParameterizedTest
    @CsvSource({
        "2024-08-06, 2024-08-06T00:00:00Z",
        "2024-08-06 22:13:20, 2024-08-06T22:13:20Z",
        "2024-08-06T22:13:20.5+05:30, 2024-08-06T16:43:20.5Z",
        "2024-08-06 22:13 -0100, 2024-08-06T23:13:00Z",
        "01:02:03, 2024-03-31T01:02:03Z",
        "1:02:03, 2024-03-31T01:02:03Z",
        "2024-08-06T9:13:20, 2024-08-06T09:13:20Z",
        "2024-08-06   9:13:20, 2024-08-06T09:13:20Z",
        "'2024-08-06 22:13:20,1234567891', 2024-08-06T22:13:20.123456789Z",
        "+1D, 2024-03-30T23:00:00Z",
        "-1D, 2024-04-01T23:00:00Z",
        "01:00+02:00, 2024-03-31T23:00:00Z",
        "90s, 2024-03-31T22:58:30Z",
        "1m, 2024-03-31T22:59:00Z",
        "2h, 2024-03-31T21:00:00Z",
        "30D, 2024-03-01T23:00:00Z",
        "1M, 2024-02-29T23:00:00Z",
        "2Y, 2022-03-31T23:00:00Z"
    })
    void readsTimes(String text, Instant expected) {
        assertThat(SearchTerms.time(text, NOW)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "512, 512", "10k, 10000", "2G, 2000000000", "9223p, 9223000000000000000"})
    void readsSizes(String text, long expected) {
        assertThat(SearchTerms.bytes(text)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "k", "1.5k", "--1", "9224p", "01/02/2024", "2024-02-30", "25:00", "1d", "999999999999Y"})
    void refusesWhatItCannotBeSureOf(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> SearchTerms.size(text));
        assertThatIllegalArgumentException().isThrownBy(() -> SearchTerms.time(text, NOW));
    }
}
