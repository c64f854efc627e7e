package dev.cairn.index.objects.internal.engine;

import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.checkpoint.Checkpoint;
import dev.cairn.index.objects.internal.content.ContentFiles;
import dev.cairn.index.objects.internal.settings.StoreSettings;
import org.jspecify.annotations.Nullable;

/**
 * What a writable store and a read-only one both have.
 *
 * @param checkpoint the one that the store was opened from, if any
 */
record StoreParts(
        StoreSettings settings,
        Gate gate,
        Catalog catalog,
        ContentFiles files,
        @Nullable Checkpoint checkpoint) {}
