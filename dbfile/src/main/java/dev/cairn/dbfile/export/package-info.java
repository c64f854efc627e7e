/** Writes a snapshot's entries as text, for people and for other programs. Everything here streams. */
@NullMarked
package dev.cairn.dbfile.export;

import org.jspecify.annotations.NullMarked;
