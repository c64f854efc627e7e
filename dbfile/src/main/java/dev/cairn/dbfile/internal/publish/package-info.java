/** Replaces a snapshot and its companion together, safely against crashes and other writers. */
@NullMarked
package dev.cairn.dbfile.internal.publish;

import org.jspecify.annotations.NullMarked;
