package dev.cairn.dbfile.internal.sort;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class GroupSortProperties {

    @Property(seed = "1", tries = 200)
    void groupsAsASortedMapDoes(@ForAll long seed, @ForAll @IntRange(max = 5000) int count) {
        Random random = new Random(seed);
        // Few bits in each word make for long ties, at every level of the radix.
        long[] masks = random.longs(3)
                .map(bits -> bits & random.nextLong() & random.nextLong() & random.nextLong())
                .toArray();
        long[][] keys = new long[count][];
        Map<long[], List<Long>> expected = new TreeMap<>(Arrays::compareUnsigned);
        for (int i = 0; i < count; i++) {
            keys[i] = Arrays.stream(masks).map(mask -> mask & random.nextLong()).toArray();
            expected.computeIfAbsent(keys[i], _ -> new ArrayList<>()).add((long) i);
        }

        List<List<Long>> groups = new ArrayList<>();
        try (PairList pairs = new PairList()) {
            for (int i = count - 1; i >= 0; i--) {
                pairs.add(keys[i][0], i);
            }
            GroupSort.sort(pairs, 3, (value, depth) -> keys[(int) value][depth]);
            for (long at = 0; at < count; ) {
                groups.add(new ArrayList<>());
                for (long end = GroupSort.groupEnd(pairs, at); at < end; at++) {
                    groups.getLast().add(pairs.value(at));
                }
            }
        }
        assertThat(groups).isEqualTo(List.copyOf(expected.values()));
    }
}
