/** Names, places and removes the files that hold objects' content. */
@NullMarked
package dev.cairn.index.objects.internal.content;

import org.jspecify.annotations.NullMarked;
