/** Matches patterns against the bytes of a path. */
@NullMarked
package dev.cairn.dbfile.internal.match;

import org.jspecify.annotations.NullMarked;
