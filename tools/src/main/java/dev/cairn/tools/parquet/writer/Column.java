package dev.cairn.tools.parquet.writer;

import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;

import java.util.Locale;
import java.util.stream.Stream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** The columns of an export, in order. People's queries name them, so they are only ever added to, at the end. */
enum Column {
    PATH,
    NAME,
    EXTENSION,
    TYPE,
    SIZE_BYTES,
    MODE,
    MODIFIED,
    DIGEST,
    ALGORITHM,
    DISK_BYTES,
    OWNER,
    FILE_ID,
    PATH_BYTES,
    DOUBT;

    final String label = name().toLowerCase(Locale.ROOT);

    @SuppressWarnings("EnumOrdinal") // The schema is made in this order.
    int position() {
        return ordinal();
    }

    static MessageType schema() {
        return new MessageType("entry", Stream.of(values()).map(Column::type).toList());
    }

    private Type type() {
        LogicalTypeAnnotation text = LogicalTypeAnnotation.stringType();
        Types.PrimitiveBuilder<PrimitiveType> type = switch (this) {
            case PATH, NAME, TYPE -> Types.required(BINARY).as(text);
            case EXTENSION, ALGORITHM, DOUBT -> Types.optional(BINARY).as(text);
            case SIZE_BYTES -> Types.required(INT64);
            case MODE -> Types.required(INT32);
            case MODIFIED -> Types.required(INT64).as(LogicalTypeAnnotation.timestampType(true, TimeUnit.MICROS));
            case DIGEST, PATH_BYTES -> Types.optional(BINARY);
            case DISK_BYTES, OWNER, FILE_ID -> Types.optional(INT64);
        };
        return type.named(label);
    }

    /** Whether to build a dictionary. Parquet would build one for any column, and drop it if values seldom repeat. */
    boolean hasFewValues() {
        return switch (this) {
            case EXTENSION, TYPE, MODE, ALGORITHM, OWNER, DISK_BYTES, DOUBT -> true;
            case PATH, NAME, SIZE_BYTES, MODIFIED, DIGEST, FILE_ID, PATH_BYTES -> false;
        };
    }
}
