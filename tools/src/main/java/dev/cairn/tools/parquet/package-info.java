/** Snapshots as Parquet files, written without Hadoop or a native library. */
@NullMarked
package dev.cairn.tools.parquet;

import org.jspecify.annotations.NullMarked;
