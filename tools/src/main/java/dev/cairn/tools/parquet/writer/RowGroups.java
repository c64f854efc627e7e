package dev.cairn.tools.parquet.writer;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.ColumnPath;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;

/** Writes the row groups of one file. {@code ParquetWriter} would too, but takes no {@link DigestFilter}. */
final class RowGroups {
    /** With this many digests in a group, the largest Bloom filter still rules out about five groups in six. */
    private static final int MAX_ROWS = 800_000;

    private static final int MAX_FILTER_BYTES = 1 << 20;

    /** A whole row group is held in the heap, and so is every Bloom filter until the file ends. */
    private static final long MAX_GROUP_BYTES = 48 << 20;

    private static final int ALL_FILTERS_BYTES = 16 << 20;

    /** Measuring a group takes longer than writing a row. This many rows fit in a small heap, whatever their paths. */
    private static final int ROWS_PER_SIZE_CHECK = 8;

    private final MessageType schema = Column.schema();
    private final ParquetProperties properties = properties();
    private final ZstdCodec codec = new ZstdCodec();
    private final long groupBytes =
            Math.min(MAX_GROUP_BYTES, Runtime.getRuntime().maxMemory() * 3 / 8);
    private final Snapshot snapshot;
    private final BytePath base;
    private final ParquetFileWriter file;

    /** Paths begin with the base, unless that is {@link BytePath#ROOT}. */
    RowGroups(Snapshot snapshot, BytePath base, OutputStream out) throws IOException {
        this.snapshot = snapshot;
        this.base = base;
        this.file = new ParquetFileWriter(
                new StreamFile(out), schema, ParquetFileWriter.Mode.CREATE, groupBytes, 0, null, properties);
        file.start();
    }

    private static ParquetProperties properties() {
        ParquetProperties.Builder builder = ParquetProperties.builder()
                // Version 2's encodings store only what a path does not share with the one before.
                .withWriterVersion(WriterVersion.PARQUET_2_0)
                .withStatisticsTruncateLength(256)
                .withSizeStatisticsEnabled(false)
                .withPageWriteChecksumEnabled(true);
        for (Column column : Column.values()) {
            builder.withDictionaryEncoding(column.label, column.hasFewValues());
        }
        return builder.build();
    }

    /** Writes a group that begins with the cursor's entry. Returns whether the cursor is then on an unwritten one. */
    boolean writeOneFrom(EntryCursor entry) throws IOException {
        try (ColumnChunkPageWriteStore pages = newPages();
                ColumnWriteStore columns = properties.newColumnWriteStore(schema, pages)) {
            RecordConsumer consumer = new ColumnIOFactory().getColumnIO(schema).getRecordWriter(columns);
            DigestFilter digests = newFilter();
            EntryRows rows = new EntryRows(snapshot, base, consumer, digests);
            int count = 0;
            boolean more;
            do {
                rows.write(entry);
                count++;
                more = entry.next();
            } while (more && !isFull(count, columns));

            consumer.flush();
            columns.flush();
            file.startBlock(count);
            pages.flushToFileWriter(file);
            if (snapshot.hashAlgorithm().isPresent()) {
                file.addBloomFilterForPath(ColumnPath.get(Column.DIGEST.label), digests.toParquet());
            }
            file.endBlock();
            return more;
        }
    }

    private boolean isFull(int rowCount, ColumnWriteStore columns) {
        return rowCount == MAX_ROWS || (rowCount % ROWS_PER_SIZE_CHECK == 0 && columns.getBufferedSize() >= groupBytes);
    }

    private ColumnChunkPageWriteStore newPages() {
        return ColumnChunkPageWriteStore.builder()
                .withCompressorProvider(_ -> codec)
                .withSchema(schema)
                .withAllocator(properties.getAllocator())
                .withColumnIndexTruncateLength(properties.getColumnIndexTruncateLength())
                .withPageWriteChecksumEnabled(properties.getPageWriteChecksumEnabled())
                .build();
    }

    private DigestFilter newFilter() {
        long groupCount = Math.ceilDiv(snapshot.entryCount(), MAX_ROWS);
        int maxBytes = Integer.highestOneBit(Math.clamp(ALL_FILTERS_BYTES / groupCount, 1024, MAX_FILTER_BYTES));
        return new DigestFilter(Math.clamp(snapshot.fileCount(), 1, MAX_ROWS), maxBytes);
    }

    void end(Map<String, String> notes) throws IOException {
        file.end(notes);
    }
}
