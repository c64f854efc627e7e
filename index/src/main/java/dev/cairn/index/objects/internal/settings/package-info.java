/** The settings of one opening of a store, and those that are fixed when the store is created. */
@NullMarked
package dev.cairn.index.objects.internal.settings;

import org.jspecify.annotations.NullMarked;
