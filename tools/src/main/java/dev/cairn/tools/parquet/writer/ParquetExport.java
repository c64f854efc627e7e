package dev.cairn.tools.parquet.writer;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.tools.parquet.ParquetFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Writes a snapshot as one Parquet file, with a row for each entry. */
public final class ParquetExport implements ParquetFiles {
    /** A Bloom filter of so many digests just fits in a mebibyte, with one false answer in a hundred. */
    private static final int ROWS_PER_GROUP = 800_000;

    private static final int MAX_FILTER_BYTES = 1 << 20;

    /** The writer holds a whole row group in the heap, and every Bloom filter until the file ends. */
    private static final long MAX_GROUP_BYTES = 48 << 20;

    private static final int ALL_FILTERS_BYTES = 16 << 20;

    @Override
    public Optional<Instant> createdOf(Path file) {
        return ParquetFooter.createdOf(file);
    }

    @Override
    public void write(Snapshot snapshot, boolean absolutePaths, OutputStream out) throws IOException {
        snapshot.verifyChecksum();
        EntryRows rows =
                new EntryRows(snapshot, absolutePaths ? snapshot.origin().root() : BytePath.ROOT);
        // After a failure the writer is not closed, since that would end the rows so far as if they were all.
        ParquetWriter<EntryCursor> writer =
                configure(new Builder(out, rows), snapshot).build();
        for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
            writer.write(entry);
        }
        writer.close();
    }

    private static Builder configure(Builder builder, Snapshot snapshot) {
        builder.withConf(new PlainParquetConfiguration())
                .withCodecFactory(new ZstdCodec())
                .withCompressionCodec(CompressionCodecName.ZSTD)
                // Its encodings store only what a path does not share with the one before.
                .withWriterVersion(WriterVersion.PARQUET_2_0)
                .withRowGroupSize(Math.min(MAX_GROUP_BYTES, Runtime.getRuntime().maxMemory() * 3 / 8))
                .withRowGroupRowCountLimit(ROWS_PER_GROUP)
                .withStatisticsTruncateLength(256)
                .withSizeStatisticsEnabled(false)
                .withPageWriteChecksumEnabled(true);
        for (Column column : Column.values()) {
            builder.withDictionaryEncoding(column.label, column.hasFewValues());
        }
        if (snapshot.hashAlgorithm().isPresent()) {
            long groupCount = Math.max(1, Math.ceilDiv(snapshot.entryCount(), ROWS_PER_GROUP));
            builder.withBloomFilterNDV(Column.DIGEST.label, Math.clamp(snapshot.fileCount(), 1, ROWS_PER_GROUP))
                    .withMaxBloomFilterBytes(
                            Integer.highestOneBit(Math.clamp(ALL_FILTERS_BYTES / groupCount, 1024, MAX_FILTER_BYTES)));
        }
        return builder;
    }

    private static final class Builder extends ParquetWriter.Builder<EntryCursor, Builder> {
        private final EntryRows rows;

        Builder(OutputStream out, EntryRows rows) {
            super(new StreamFile(out));
            this.rows = rows;
        }

        @Override
        protected Builder self() {
            return this;
        }

        @Override
        protected WriteSupport<EntryCursor> getWriteSupport(ParquetConfiguration unused) {
            return rows;
        }

        @Override
        @SuppressWarnings("deprecation") // It is abstract, though only a writer with Hadoop calls it.
        protected WriteSupport<EntryCursor> getWriteSupport(Configuration unused) {
            return rows;
        }
    }
}
