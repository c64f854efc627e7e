package dev.cairn.dbfile.internal.search;

import dev.cairn.dbfile.FileType;
import java.nio.ByteBuffer;
import java.util.Set;

/**
 * What the index says of one block.
 *
 * @param entriesOffset where its entries begin in the snapshot
 * @param checksum the CRC-32 of its entries and then their rows of the lookup table
 * @param firstRow its first row in the hash table
 * @param rowsChecksum the CRC-32 of its rows there
 * @param types the {@link #bitOf} each type that it has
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

    public static int bitsOf(Set<FileType> types) {
        int bits = 0;
        for (FileType type : types) {
            bits |= bitOf(type);
        }
        return bits;
    }

    /** These are stored, so they must not depend on the order of the constants. */
    static int bitOf(FileType type) {
        return switch (type) {
            case REGULAR_FILE -> 1;
            case DIRECTORY -> 2;
            case SYMBOLIC_LINK -> 4;
            case PIPE -> 8;
            case SOCKET -> 16;
            case BLOCK_DEVICE -> 32;
            case CHARACTER_DEVICE -> 64;
            case IRREGULAR -> 128;
        };
    }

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
