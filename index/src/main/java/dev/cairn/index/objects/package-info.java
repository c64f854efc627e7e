/** The index of one disk in an object store. Start at {@link dev.cairn.index.objects.IndexDb}. */
@NullMarked
package dev.cairn.index.objects;

import org.jspecify.annotations.NullMarked;
