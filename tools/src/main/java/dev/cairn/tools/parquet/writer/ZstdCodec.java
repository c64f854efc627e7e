package dev.cairn.tools.parquet.writer;

import io.airlift.compress.zstd.ZstdCompressor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Zstandard in plain Java, for writing. The codec that comes with Parquet needs Hadoop and a native library. */
final class ZstdCodec implements CompressionCodecFactory.BytesInputCompressor {
    private final ZstdCompressor compressor = new ZstdCompressor();

    @Override
    public BytesInput compress(BytesInput page) throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream(Math.toIntExact(page.size()));
        page.writeAllTo(joined);
        byte[] plain = joined.toByteArray();
        byte[] packed = new byte[compressor.maxCompressedLength(plain.length)];
        return BytesInput.from(packed, 0, compressor.compress(plain, 0, plain.length, packed, 0, packed.length));
    }

    @Override
    public CompressionCodecName getCodecName() {
        return CompressionCodecName.ZSTD;
    }

    @Override
    public void release() {}
}
