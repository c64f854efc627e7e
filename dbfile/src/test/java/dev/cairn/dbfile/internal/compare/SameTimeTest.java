package dev.cairn.dbfile.internal.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SameTimeTest {
    @ParameterizedTest
    @CsvSource({
        "12:00:01.123456789, 12:00:01.123456789, true",
        "12:00:01.123456789, 12:00:01.1234567, true",
        "12:00:01.123456789, 12:00:01.123456, true",
        "12:00:01.123456789, 12:00:01.123, true",
        "12:00:01.123456789, 12:00:01.12, true",
        "12:00:01.123456789, 12:00:01, true",
        "12:00:01.123456789, 12:00:00, true",
        "12:00:01.123456789, 12:00:02, true",
        "12:00:01.123456789, 13:00:01.123456789, true",
        "12:00:01.123456789, 11:00:00, true",
        "12:00:01.123456789, 13:00:02, true",
        "12:00:01.123456789, 12:00:01.123456790, false",
        "12:00:01.123456789, 12:00:01.12345678, false",
        "12:00:01.123456789, 12:00:01.127456789, false",
        "12:00:01.123456789, 12:00:03, false",
        "12:00:01.123456789, 11:59:59, false",
        "12:00:01.123456789, 13:00:01.2234, false",
        "12:00:01.123456789, 14:00:01.123456789, false",
        "12:00:01, 12:00:00, true",
        "12:00:01, 12:00:02, false",
        "12:00:00, 12:00:02, false",
        "12:00:00, 12:00:00.5, false",
        "12:00:00.01, 12:00:00.02, false"
    })
    void onlyWhatACopyWouldMakeOfATimeIsTheSame(String recorded, String found, boolean same) {
        for (String day : List.of("2024-02-29T", "1969-07-20T")) {
            Instant a = Instant.parse(day + recorded + "Z");
            Instant b = Instant.parse(day + found + "Z");
            assertThat(SameTime.of(a.getEpochSecond(), a.getNano(), b.getEpochSecond(), b.getNano()))
                    .as(day)
                    .isEqualTo(same);
        }
    }
}
