package dev.cairn.jmh.data;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.companion.CompanionHeader;
import dev.cairn.dbfile.internal.companion.CompanionOutput;
import dev.cairn.dbfile.internal.companion.Row;
import dev.cairn.dbfile.internal.companion.RowBatch;
import dev.cairn.dbfile.internal.companion.ScanDescription;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;

/** Gives a made-up snapshot the companion file that only a scan could otherwise write. */
public final class SyntheticCompanions {
    /** One file in so many has a second link, which lies outside the tree. */
    private static final int LINKED_STRIDE = 100;

    private static final int BLOCK_BYTES = 4096;
    private static final int SECTORS_PER_BLOCK = 8;

    private SyntheticCompanions() {}

    public static Path fileOf(Path snapshot) {
        return snapshot.resolveSibling(snapshot.getFileName() + ".meta");
    }

    static void write(Path file) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file);
                FileReplacement companion = FileReplacement.replace(Disk.system(), fileOf(file));
                CompanionOutput out = new CompanionOutput(companion)) {
            for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
                out.append(new RowBatch(rowOf(entry), new byte[0]));
            }
            out.finish(
                    CompanionHeader.Tie.of(snapshot.inner().layout()),
                    new ScanDescription(List.of(), List.of(), false, false, false, false, List.of(), List.of(true)));
            companion.commit();
        }
    }

    /** The fields are in the order that {@link Row} draws. Inodes rise, but out of order among neighbours. */
    private static byte[] rowOf(EntryCursor entry) throws IOException {
        long index = entry.index();
        int owner = 1000 + (int) (index / 50_000 % 20);
        return ByteBuffer.allocate(Row.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(2 + ((index & ~63) | (index * 37 & 63)))
                .putLong(entry.modifiedSeconds() * 1_000_000_000)
                .putLong(Math.ceilDiv(entry.sizeBytes(), BLOCK_BYTES) * SECTORS_PER_BLOCK)
                .putInt(entry.type() == FileType.DIRECTORY || index % LINKED_STRIDE == 0 ? 2 : 1)
                .putInt(owner)
                .putInt(owner)
                .array();
    }
}
