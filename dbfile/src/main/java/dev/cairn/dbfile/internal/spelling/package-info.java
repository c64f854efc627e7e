/** Finding the entries of a snapshot under another Unicode form of their paths. */
@NullMarked
package dev.cairn.dbfile.internal.spelling;

import org.jspecify.annotations.NullMarked;
