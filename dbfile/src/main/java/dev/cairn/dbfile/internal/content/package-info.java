/** Groups and joins the files of snapshots by their content. */
@NullMarked
package dev.cairn.dbfile.internal.content;

import org.jspecify.annotations.NullMarked;
