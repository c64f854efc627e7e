package dev.cairn.dbfile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.internal.format.ModeBits;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileTypeTest {
    @ParameterizedTest
    @CsvSource({
        "0100644, REGULAR_FILE, 0",
        "0040755, DIRECTORY, 1",
        "0120777, SYMBOLIC_LINK, 2",
        "0010600, PIPE, 3",
        "0140755, SOCKET, 4",
        "0060660, BLOCK_DEVICE, 5",
        "0020666, CHARACTER_DEVICE, 6",
        "0000644, IRREGULAR, 7"
    })
    void eachTypeHasTheNumberThatSearchIndexesStore(String octalMode, FileType type, int number) {
        int posix = Integer.parseInt(octalMode, 8);
        FileMode mode = FileMode.ofPosix(posix);

        assertThat(ModeBits.typeNumber(mode.bits())).isEqualTo(number);
        assertThat(mode.type()).isEqualTo(type);
        assertThat(mode.toPosix()).isEqualTo(posix);
    }
}
