/** What the commands on snapshots share: their operands, the opening of snapshots, and warnings about them. */
@NullMarked
package dev.cairn.tools.snapshot;

import org.jspecify.annotations.NullMarked;
