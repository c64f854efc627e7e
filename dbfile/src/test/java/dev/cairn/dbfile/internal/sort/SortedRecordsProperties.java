package dev.cairn.dbfile.internal.sort;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SortedRecordsProperties {
    private static final int HEAD_WORDS = 4;

    private record Stored(long start, LongBuffer words) {}

    @Property(tries = 50, seed = "1")
    void givesEachRecordInAnyOrderOfReading(@ForAll long seed) {
        Random random = new Random(seed);
        List<Stored> model = new ArrayList<>();
        try (LongList records = new LongList(0);
                PairList order = new PairList()) {
            for (int count = random.nextInt(1, 1500); model.size() < count; ) {
                long[] words = random.longs(random.nextInt(1, 40)).toArray();
                model.add(new Stored(records.size(), LongBuffer.wrap(words)));
                records.addAll(Arrays.copyOf(words, 50), words.length);
            }
            Collections.shuffle(model, random);
            model.forEach(record -> order.add(0, record.start()));

            SortedRecords sorted = new SortedRecords(order, records, HEAD_WORDS);
            for (int reads = 0, at = 0; reads < 2000; reads++) {
                int step = random.nextInt(100) == 0 ? random.nextInt(model.size()) : random.nextInt(-2, 5);
                at = Math.floorMod(at + step, model.size());
                long[] words = model.get(at).words().array();
                int word = random.nextInt(Math.min(words.length, HEAD_WORDS));
                assertThat(sorted.word(at, word)).isEqualTo(words[word]);
                int length = random.nextInt((words.length - word) * Long.BYTES + 1);
                assertThat(sorted.bytes(at, word, length)).isEqualTo(bytesOf(words, word, length));
            }
        }
    }

    private static byte[] bytesOf(long[] words, int firstWord, int length) {
        ByteBuffer bytes = ByteBuffer.allocate(words.length * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asLongBuffer().put(words, firstWord, words.length - firstWord);
        return Arrays.copyOf(bytes.array(), length);
    }
}
