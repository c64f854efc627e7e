package dev.cairn.core.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Leb128Test {
    @ParameterizedTest
    @CsvSource({"0, 00", "127, 7f", "128, 8001", "16383, ff7f", "16384, 808001", "624485, e58e26", "2097151, ffff7f"})
    void aNumberHasItsKnownBytesWhateverFollowsIt(int number, String hex) {
        byte[] expected = HexFormat.of().parseHex(hex);
        byte[] bytes = {-1, -1, -1, -1};
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        Leb128.put(buffer, number);

        assertThat(Arrays.copyOf(bytes, buffer.position())).isEqualTo(expected);
        assertThat(Leb128.encodedBytes(number)).isEqualTo(expected.length);
        assertThat(Leb128.get(buffer.clear())).isEqualTo(number);
        assertThat(buffer.position()).isEqualTo(expected.length);
    }

    @Test
    void aFourthByteIsTooLong() {
        assertThat(Leb128.sizeBytes(0x01_80_80_80)).isEqualTo(Leb128.TOO_LONG);
    }

    @Test
    void aNumberThatIsCutOffEndsPastTheLimit() {
        assertThat(Leb128.sizeBytes(Leb128.wordAt(new byte[] {-1, -1, -1}, 0, 1)))
                .isEqualTo(2);
    }
}
