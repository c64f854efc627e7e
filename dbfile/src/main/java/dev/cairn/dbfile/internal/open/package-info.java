/** Opens a snapshot file, and owns all that lives as long as it is open. */
@NullMarked
package dev.cairn.dbfile.internal.open;

import org.jspecify.annotations.NullMarked;
