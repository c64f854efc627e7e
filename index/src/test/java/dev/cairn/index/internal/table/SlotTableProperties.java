package dev.cairn.index.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SlotTableProperties {
    private record Pair(long hash, long value) {}

    @Property(seed = "1", tries = 8)
    void agreesWithAListThroughGrowthAndRemoval(@ForAll long seed) {
        Random random = new Random(seed);
        // Fewer hashes than pairs, and crowded at the end of a page, so that probes collide and wrap.
        long[] hashes = random.longs(20_000)
                .map(hash -> random.nextInt(50) == 0 ? hash | 0xFFF00 : hash)
                .toArray();
        List<Pair> model = new ArrayList<>();
        try (PagePool pool = new PagePool()) {
            SlotTable table = new SlotTable(pool);
            for (long value = 1; value <= 60_000; value++) {
                int choice = model.isEmpty() ? 0 : random.nextInt(6);
                if (choice < 4) {
                    model.add(new Pair(hashes[random.nextInt(hashes.length)], value));
                    table.add(model.getLast().hash, value);
                    continue;
                }
                Collections.swap(model, random.nextInt(model.size()), model.size() - 1);
                Pair old = model.removeLast();
                if (choice == 4) {
                    table.remove(old.hash, old.value);
                } else {
                    table.replace(old.hash, old.value, value);
                    model.add(new Pair(old.hash, value));
                }
                assertThat(table.contains(old.hash, old.value)).isFalse();
            }
            Map<Long, List<Long>> byHash = model.stream()
                    .collect(Collectors.groupingBy(Pair::hash, Collectors.mapping(Pair::value, Collectors.toList())));
            for (long hash : hashes) {
                List<Long> values =
                        byHash.getOrDefault(hash, List.of()).stream().sorted().toList();
                assertThat(LongStream.of(table.all(hash ^ 1, true))
                                .sorted()
                                .boxed()
                                .toList())
                        .isEqualTo(values);
                assertThat(table.first(hash)).isIn(values.isEmpty() ? List.of(SlotTable.ABSENT) : values);
            }
        }
    }
}
