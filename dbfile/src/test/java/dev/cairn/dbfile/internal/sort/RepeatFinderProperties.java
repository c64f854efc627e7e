package dev.cairn.dbfile.internal.sort;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RepeatFinderProperties {
    @Property(tries = 30, seed = "1")
    void findsEveryRepeatAndFewOthers(
            @ForAll @IntRange(max = 150_000) int count, @ForAll @IntRange(max = 100) int percentRepeated) {
        SplittableRandom random = new SplittableRandom(count);
        long[] keys = new long[count];
        Map<Long, Integer> occurrences = new HashMap<>();
        try (RepeatFinder finder = new RepeatFinder(count)) {
            for (int i = 0; i < count; i++) {
                keys[i] = i > 0 && random.nextInt(100) < percentRepeated ? keys[random.nextInt(i)] : random.nextLong();
                occurrences.merge(keys[i], 1, Integer::sum);
                finder.add(keys[i], i);
            }
            int missed = 0;
            int mistaken = 0;
            try (BitArray repeats = finder.findRepeats()) {
                for (int i = 0; i < count; i++) {
                    boolean repeated = occurrences.get(keys[i]) > 1;
                    missed += repeated && !repeats.get(i) ? 1 : 0;
                    mistaken += !repeated && repeats.get(i) ? 1 : 0;
                }
            }
            assertThat(missed).isZero();
            assertThat(mistaken).isLessThanOrEqualTo(8 + count / 20);
        }
    }
}
