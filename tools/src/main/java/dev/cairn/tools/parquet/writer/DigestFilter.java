package dev.cairn.tools.parquet.writer;

import java.util.HexFormat;
import org.apache.parquet.column.values.bloomfilter.BlockSplitBloomFilter;
import org.apache.parquet.column.values.bloomfilter.BloomFilter;
import org.apache.parquet.io.api.Binary;

/**
 * The Bloom filter of one row group's digests.
 *
 * <p>DuckDB up to 1.5 asks a filter for a binary value as it would print it, such as {@code \xE3A}, and not for its
 * bytes. It would then skip the group that has the digest, and answer with no rows. So each digest goes in under both
 * spellings. To any other reader, that is only a fuller filter.
 */
final class DigestFilter {
    private static final int SPELLINGS = 2;
    private static final int MAX_PRINTED_PER_BYTE = 4;
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private final BloomFilter filter;

    /** Sizes the filter for one false answer in a hundred, unless that would pass the limit. */
    DigestFilter(long digestCount, int maxBytes) {
        int bits = BlockSplitBloomFilter.optimalNumOfBits(SPELLINGS * digestCount, BlockSplitBloomFilter.DEFAULT_FPP);
        this.filter = new BlockSplitBloomFilter(bits / Byte.SIZE, maxBytes);
    }

    void add(byte[] digest) {
        filter.insertHash(filter.hash(Binary.fromConstantByteArray(digest)));
        filter.insertHash(filter.hash(asDuckDbPrints(digest)));
    }

    BloomFilter toParquet() {
        return filter;
    }

    private static Binary asDuckDbPrints(byte[] digest) {
        byte[] printed = new byte[MAX_PRINTED_PER_BYTE * digest.length];
        int length = 0;
        for (byte b : digest) {
            if (b >= ' ' && b <= '~' && b != '\\' && b != '\'' && b != '"') {
                printed[length++] = b;
            } else {
                printed[length++] = '\\';
                printed[length++] = 'x';
                printed[length++] = (byte) HEX.toHighHexDigit(b);
                printed[length++] = (byte) HEX.toLowHexDigit(b);
            }
        }
        return Binary.fromConstantByteArray(printed, 0, length);
    }
}
