package dev.cairn.index.objects.internal.commit;

import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.content.ContentFiles;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Keeps a few plans, so that commits make no garbage. One for each thread would be too many for virtual threads. */
final class SparePlans {
    private static final int PLACES = 32;
    private static final int MAX_KEPT_BYTES = 512 * 1024;

    private final AtomicReferenceArray<@Nullable ChangePlan> spares = new AtomicReferenceArray<>(PLACES);
    private final Catalog catalog;
    private final ContentFiles files;

    SparePlans(Catalog catalog, ContentFiles files) {
        this.catalog = catalog;
        this.files = files;
    }

    /** An empty plan, which is the caller's alone. */
    ChangePlan take() {
        ChangePlan spare = spares.getAndSet(place(), null);
        return spare != null ? spare : new ChangePlan(catalog, files);
    }

    void giveBack(ChangePlan plan) {
        if (plan.capacityBytes() <= MAX_KEPT_BYTES) {
            plan.clear();
            spares.setRelease(place(), plan);
        }
    }

    private static int place() {
        return (int) Thread.currentThread().threadId() & (PLACES - 1);
    }
}
