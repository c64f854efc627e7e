/** The bytes and the names of a snapshot's companion file, which has what an ajfs entry has no room for. */
@NullMarked
package dev.cairn.dbfile.internal.companion;

import org.jspecify.annotations.NullMarked;
