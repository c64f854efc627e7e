/** All that uses parquet-java, which it does without Hadoop or a native library. It goes into {@code parquet.jar}. */
@NullMarked
package dev.cairn.tools.parquet.writer;

import org.jspecify.annotations.NullMarked;
