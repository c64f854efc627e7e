/** What is known to be wrong with a store, and the files that tell views and later writers. */
@NullMarked
package dev.cairn.index.objects.internal.health;

import org.jspecify.annotations.NullMarked;
