/** The bytes of a snapshot file. */
@NullMarked
package dev.cairn.dbfile.internal.format;

import org.jspecify.annotations.NullMarked;
