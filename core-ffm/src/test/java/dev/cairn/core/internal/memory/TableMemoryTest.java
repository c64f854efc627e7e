package dev.cairn.core.internal.memory;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableMemoryTest {

    @ParameterizedTest
    @ValueSource(ints = {100, TableMemory.LARGE_BYTES + 1})
    void isZeroedAlignedAndTiedToItsArena(int sizeBytes) {
        MemorySegment memory;
        try (Arena arena = Arena.ofConfined()) {
            memory = TableMemory.allocate(arena, sizeBytes);
            assertThat(memory.address() % 64).isZero();
            assertThat(memory.mismatch(MemorySegment.ofArray(new byte[sizeBytes])))
                    .isEqualTo(-1);
            assertThat(memory.fill((byte) 7).get(JAVA_BYTE, sizeBytes - 1)).isEqualTo((byte) 7);
        }
        assertThatIllegalStateException().isThrownBy(() -> memory.get(JAVA_BYTE, 0));
    }
}
