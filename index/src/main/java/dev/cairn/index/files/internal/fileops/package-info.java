/** Creates, copies, moves, overwrites and deletes files durably, and cleans up the temporaries that this needs. */
@NullMarked
package dev.cairn.index.files.internal.fileops;

import org.jspecify.annotations.NullMarked;
