package dev.cairn.dbfile.internal.sort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ParallelRangesTest {
    @Test
    void thePartsCoverTheRangeInOrder() {
        List<String> parts = ParallelRanges.map(3, 13, 4, (from, to) -> from + "-" + to);

        assertThat(parts).containsExactly("3-7", "7-11", "11-13");
        assertThat(ParallelRanges.sum(5, 5, 4, (_, _) -> 1L)).isZero();
    }

    @Test
    void theFailureOfTheFirstFailingPartIsThrown() {
        ParallelRanges.Work<Long, IOException> failingLate = (from, _) -> {
            if (from >= 4999) {
                throw new IOException("part " + from);
            }
            return from;
        };

        assertThatIOException()
                .isThrownBy(() -> ParallelRanges.sum(0, 10_000, 1, failingLate))
                .withMessage("part 4999");
    }
}
