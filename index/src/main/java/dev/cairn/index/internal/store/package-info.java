/** The directory in which an IndexDb or a FileDatabase keeps its own files. */
@NullMarked
package dev.cairn.index.internal.store;

import org.jspecify.annotations.NullMarked;
