/** Opens a store as a writer or as a view, holds its parts while it is open, and salvages one that does not open. */
@NullMarked
package dev.cairn.index.objects.internal.engine;

import org.jspecify.annotations.NullMarked;
