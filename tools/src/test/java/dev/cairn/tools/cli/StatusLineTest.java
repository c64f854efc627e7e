package dev.cairn.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class StatusLineTest {
    private static final String LINE = "Walking: 12345 entries, 67 MB, 890 entries/s";

    @Test
    void leavesTheLastColumnFreeAtEveryWidth() {
        for (int columns = 1; columns <= LINE.length(); columns++) {
            String fitted = StatusLine.fit(LINE, columns);
            assertThat(fitted).hasSizeLessThan(columns);
            assertThat(LINE).startsWith(fitted);
        }
        assertThat(StatusLine.fit(LINE, LINE.length() + 1)).isEqualTo(LINE);
    }

    @Test
    void neverShowsPartOfANumber() {
        assertThat(StatusLine.fit(LINE, 34)).isEqualTo("Walking: 12345 entries, 67 MB");
        assertThat(StatusLine.fit(LINE, 26)).isEqualTo("Walking: 12345 entries");
        assertThat(StatusLine.fit(LINE, 13)).isEqualTo("Walking:");
        assertThat(StatusLine.fit(LINE, 5)).isEqualTo("Walk");
    }

    @Test
    void leavesRoomForWideCharactersAndSplitsNone() {
        assertThat(StatusLine.fit("写真写真", 6)).isEqualTo("写真");
        assertThat(StatusLine.fit("a😀😀", 5)).isEqualTo("a😀");
    }
}
