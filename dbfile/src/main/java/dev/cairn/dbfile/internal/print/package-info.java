/** Writes the fields of entries as bytes, for the exports and the command alike. */
@NullMarked
package dev.cairn.dbfile.internal.print;

import org.jspecify.annotations.NullMarked;
