/** The work that keeps a store's log short and sound: compaction, checkpoints and the scrub. */
@NullMarked
package dev.cairn.index.objects.internal.upkeep;

import org.jspecify.annotations.NullMarked;
