package dev.cairn.dbfile.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.MemorySegment;
import java.util.zip.CRC32;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class ParallelCrcProperties {

    @Property(seed = "1", tries = 200)
    void partsCombineToTheWhole(
            @ForAll @Size(min = 3, max = 2000) byte[] bytes, @ForAll @IntRange(min = 20, max = 500) int partBytes) {
        CRC32 whole = new CRC32();
        whole.update(bytes, 3, bytes.length - 3);

        assertThat(ParallelCrc.of(MemorySegment.ofArray(bytes), 3, bytes.length, partBytes))
                .isEqualTo((int) whole.getValue());
    }
}
