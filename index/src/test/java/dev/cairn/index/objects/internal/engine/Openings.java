package dev.cairn.index.objects.internal.engine;

import dev.cairn.index.objects.internal.settings.StoreSettings;
import java.io.IOException;

/** Tells tests how a store opens, which its answers do not show. */
public final class Openings {
    private Openings() {}

    /** Whether a view takes all of its tables from the checkpoint. */
    public static boolean usesCheckpoint(StoreSettings settings) throws IOException {
        try (OpenStore view = StoreOpener.openView(settings)) {
            view.catalog.loadAll();
            return view.checkpoint != null && !view.checkpoint.hasProvedDamaged();
        }
    }
}
