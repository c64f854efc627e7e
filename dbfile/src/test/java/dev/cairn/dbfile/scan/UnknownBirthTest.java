package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.scan.UpdateOptions.defaults;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.companion.CompanionHeader;
import dev.cairn.dbfile.internal.companion.Row;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Updates without times of birth. A file that is renamed and rewritten stands for a new one that reuses its inode. */
class UnknownBirthTest extends TreeCase {
    private static final int BIRTH_IN_ROW = 36;
    private static final int BIRTH_BYTES = 5;
    private static final int BODY_CHECKSUM = 48;
    private static final int HEADER_CHECKSUM = 60;

    private void scanWithoutBirths(String... names) throws IOException {
        long entryCount = scan(names).entryCount();
        int bodyEnd;
        try (Snapshot snapshot = Snapshot.open(file)) {
            bodyEnd = (int) snapshot.inner().companion().header().checksumOffset(0);
        }
        byte[] bytes = Files.readAllBytes(meta);
        for (int row = 0; row < entryCount; row++) {
            int at = CompanionHeader.BYTES + row * Row.BYTES + BIRTH_IN_ROW;
            Arrays.fill(bytes, at, at + BIRTH_BYTES, (byte) 0);
        }
        ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        header.putInt(BODY_CHECKSUM, crc(bytes, CompanionHeader.BYTES, bodyEnd));
        header.putInt(HEADER_CHECKSUM, crc(bytes, 0, HEADER_CHECKSUM));
        Files.write(meta, bytes);
        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThat(snapshot.companion()).isPresent();
        }
    }

    private static int crc(byte[] bytes, int from, int to) {
        CRC32 crc = new CRC32();
        crc.update(bytes, from, to - from);
        return (int) crc.getValue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRestoreThatSwapsInodesChangesNothing(boolean trustTimes) throws IOException {
        scanWithoutBirths("a", "b");
        move("a", "aside");
        move("b", "a");
        move("aside", "b");
        plant("a", "b");
        update(defaults().trustTimes(trustTimes));
        assertThat(heard).isEmpty();
        assertThat(summary).isEqualTo(new UpdateSummary(0, 0, 0, 0, 0, 0));
        assertThat(digestOf("a")).contains(sha256("a"));
        assertThat(digestOf("b")).contains(sha256("b"));
    }

    @Test
    void aReusedInodeDoesNotBringItsDigestEvenIfTimesAreTrusted() throws IOException {
        scanWithoutBirths("a");
        move("a", "c");
        Trees.rewriteUnderSameTime(root.resolve("c"), "c");
        update(defaults().trustTimes(true));
        assertThat(digestOf("c")).contains(sha256("c"));
    }

    @Test
    void aRenamedFileIsStillHeldToItsDigest() throws IOException {
        scanWithoutBirths("victim");
        rot("victim");
        move("victim", "moved");
        update();
        assertThat(heard).containsExactly("suspect moved");
    }
}
