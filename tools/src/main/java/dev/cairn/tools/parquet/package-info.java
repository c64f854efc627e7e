/** Snapshots as Parquet files, and their places in a dataset. */
@NullMarked
package dev.cairn.tools.parquet;

import org.jspecify.annotations.NullMarked;
