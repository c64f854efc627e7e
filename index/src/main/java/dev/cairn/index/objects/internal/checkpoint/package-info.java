/** Saves the catalog's tables in a file, and loads them from there when they are needed. */
@NullMarked
package dev.cairn.index.objects.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
