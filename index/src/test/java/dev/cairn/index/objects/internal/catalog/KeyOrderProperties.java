package dev.cairn.index.objects.internal.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.objects.internal.record.Key;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class KeyOrderProperties {
    enum Arrival {
        RANDOM,
        ASCENDING,
        DESCENDING
    }

    @Property(seed = "1", tries = 12)
    void agreesWithASortedSet(@ForAll long seed, @ForAll Arrival arrival) {
        Random random = new Random(seed);
        TreeSet<Key> model = new TreeSet<>();
        try (PagePool pool = new PagePool()) {
            KeyOrder order = new KeyOrder(pool);
            for (int round = 0, count = 0; round < 3; round++) {
                for (int i = 0; i < 10_000; i++, count++) {
                    Key key = switch (arrival) {
                        case RANDOM -> new Key(random.nextInt(-2, 2), random.nextInt(-999, 999), random.nextInt(256));
                        case ASCENDING -> new Key(0, count, 0);
                        case DESCENDING -> new Key(0, ~count, 0);
                    };
                    if (model.add(key)) {
                        order.add(key.high(), key.low(), key.shard());
                    }
                }
                List<Key> all = List.copyOf(model);
                assertThat(list(order, all.get(100), all.get(7000))).isEqualTo(all.subList(100, 7001));
                all.stream()
                        .filter(_ -> random.nextInt(10) > 0)
                        .filter(model::remove)
                        .forEach(order::remove);
                assertThat(list(order, Key.FIRST, Key.LAST)).isEqualTo(List.copyOf(model));
            }
            assertThat(pool.allocatedBytes())
                    .as("emptied leaves are used again")
                    .isLessThanOrEqualTo(512 * 1024);
        }
    }

    private static List<Key> list(KeyOrder order, Key first, Key last) {
        List<Key> keys = new ArrayList<>();
        for (Key next = first; next != null; ) {
            next = order.collect(next, last, keys);
        }
        return keys;
    }
}
