/** Tells an absent or wrong disk from deleted files, and keeps the entries that an update could not see. */
@NullMarked
package dev.cairn.dbfile.scan.internal.absence;

import org.jspecify.annotations.NullMarked;
