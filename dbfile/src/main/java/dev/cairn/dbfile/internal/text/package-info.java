/** Text as people save it. */
@NullMarked
package dev.cairn.dbfile.internal.text;

import org.jspecify.annotations.NullMarked;
