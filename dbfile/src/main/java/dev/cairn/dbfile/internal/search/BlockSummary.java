package dev.cairn.dbfile.internal.search;

import dev.cairn.dbfile.internal.format.ModeBits;
import java.nio.ByteBuffer;

/**
 * What the index says of one block.
 *
 * @param entriesOffset where its entries begin in the snapshot
 * @param checksum the CRC-32 of its entries and then their rows of the lookup table
 * @param firstRow its first row in the hash table
 * @param rowsChecksum the CRC-32 of its rows there
 * @param types has the bit with the {@linkplain ModeBits#typeNumber number} of each type among its entries
 */
public record BlockSummary(
        long entriesOffset,
        int entriesBytes,
        int checksum,
        long firstRow,
        int rowCount,
        int rowsChecksum,
        int types,
        long minSize,
        long maxSize,
        long minSeconds,
        long maxSeconds) {

    static final int BYTES = 64;

    static BlockSummary read(ByteBuffer in) {
        return new BlockSummary(
                in.getLong(),
                in.getInt(),
                in.getInt(),
                Integer.toUnsignedLong(in.getInt()),
                in.getInt(),
                in.getInt(),
                in.getInt(),
                in.getLong(),
                in.getLong(),
                in.getLong(),
                in.getLong());
    }

    void write(ByteBuffer out) {
        out.putLong(entriesOffset).putInt(entriesBytes).putInt(checksum);
        out.putInt((int) firstRow).putInt(rowCount).putInt(rowsChecksum);
        out.putInt(types).putLong(minSize).putLong(maxSize).putLong(minSeconds).putLong(maxSeconds);
    }
}
