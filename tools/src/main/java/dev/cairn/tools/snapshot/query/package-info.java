/** The commands that list, search, sum up and export snapshots. */
@NullMarked
package dev.cairn.tools.snapshot.query;

import org.jspecify.annotations.NullMarked;
