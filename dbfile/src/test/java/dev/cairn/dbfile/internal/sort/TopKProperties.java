package dev.cairn.dbfile.internal.sort;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class TopKProperties {

    @Property(seed = "1", tries = 100)
    void keepsWhatAStableSortPutsFirst(@ForAll long seed, @ForAll @IntRange(min = 1, max = 1500) int limit) {
        Random random = new Random(seed);
        long[][] scores = new long[random.nextInt(8000)][];
        Arrays.setAll(scores, _ -> new long[] {random.nextLong(-50, 50), random.nextLong(-2, 2)});
        List<Long> expected = LongStream.range(0, scores.length)
                .boxed()
                .sorted((a, b) -> Arrays.compare(scores[b.intValue()], scores[a.intValue()]))
                .limit(limit)
                .toList();

        try (TopK<RuntimeException> top = new TopK<>(limit, 2, (value, depth) -> scores[(int) value][depth])) {
            for (int value = 0; value < scores.length; value++) {
                if (scores[value][0] >= top.floor()) {
                    top.add(scores[value][0], value);
                }
            }
            assertThat(top.floor() > Long.MIN_VALUE).isEqualTo(scores.length >= limit + Math.max(limit, 1024));
            assertThat(LongStream.range(0, top.sort()).mapToObj(top::value).toList())
                    .isEqualTo(expected);
        }
    }
}
