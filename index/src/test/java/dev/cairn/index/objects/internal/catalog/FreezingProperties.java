package dev.cairn.index.objects.internal.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.internal.table.FrozenPage;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.objects.internal.health.DamageRegister;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.KeyRange;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FreezingProperties {
    /** Two parts get the same changes. One is read as soon as it is frozen, and the other after many more. */
    @Property(seed = "1", tries = 4)
    void aFrozenPartKeepsItsBytesWhateverHappensToTheTables(@ForAll long seed) {
        try (PagePool pool = new PagePool()) {
            Changer early = new Changer(pool, seed);
            Changer late = new Changer(pool, seed);
            early.add(8000);
            late.add(8000);
            List<ByteBuffer> expected = bytesOf(early.part.freeze(1, KeyRange.ALL));

            FrozenPart frozen = late.part.freeze(1, KeyRange.ALL);
            if (seed % 2 == 0) {
                late.add(12_000);
            }
            late.remove(6000);
            late.add(12_000);
            assertThat(bytesOf(frozen)).hasSizeGreaterThan(20).isEqualTo(expected);
        }
    }

    private static List<ByteBuffer> bytesOf(FrozenPart part) {
        Stream<FrozenPage> slots = part.slots().stream().map(page -> page.slots());
        Stream<FrozenPage> leaves = part.leaves().stream().map(leaf -> leaf.keys());
        return Stream.concat(Stream.concat(slots, leaves), part.sums().stream())
                .map(page -> {
                    ByteBuffer bytes = ByteBuffer.allocate(page.lengthBytes());
                    page.moveTo(bytes);
                    return bytes.flip();
                })
                .toList();
    }

    private static final class Changer {
        final CatalogPart part;
        private final Random random;
        private final List<Key> keys = new ArrayList<>();

        Changer(PagePool pool, long seed) {
            part = new CatalogPart(
                    new RecordFinder(null, new DamageRegister(), seed), 16, CatalogPart.Tables.empty(pool));
            random = new Random(seed);
        }

        void add(int count) {
            for (int i = 0; i < count; i++) {
                keys.add(new Key(random.nextLong(), random.nextLong() | 1, 0));
                part.publish(facts(keys.getLast(), false), facts(keys.getLast(), true));
            }
        }

        void remove(int count) {
            for (int i = 0; i < count; i++) {
                Key key = keys.remove(random.nextInt(keys.size()));
                part.publish(facts(key, true), facts(key, false));
            }
        }

        private static RecordFacts facts(Key key, boolean present) {
            RecordFacts facts = new RecordFacts();
            facts.high = key.high();
            facts.low = key.low();
            facts.location = key.low();
            facts.storedKind = present ? ItemRecord.INLINE : ItemRecord.REMOVAL;
            facts.payloadBytes = 50;
            facts.listedHash = key.high();
            facts.stateHash = key.low();
            return facts;
        }
    }
}
