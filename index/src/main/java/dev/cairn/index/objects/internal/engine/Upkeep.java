package dev.cairn.index.objects.internal.engine;

import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.objects.internal.settings.Tuning;
import dev.cairn.index.objects.internal.upkeep.BackgroundTask;
import java.io.IOException;
import java.lang.System.Logger.Level;

/**
 * Does what the opening left out: it loads a writer's tables, rechecks the content that earlier writers found damaged,
 * and scrubs the log. It waits before it begins, so that a single command pays for none of that.
 */
public record Upkeep(OpenStore store, Gate.Step recheckContent) {
    /** Starts a task that ends when the store closes. */
    public void start() {
        new BackgroundTask("cairn-upkeep", store.gate, this::run).start();
    }

    private void run() throws IOException {
        Tuning tuning = store.settings.tuning();
        store.gate.sleep(tuning.upkeepDelay().toNanos());
        store.catalog.log.turnOffReadAhead();
        if (store.view == null) {
            warnOfFailure(this::loadTables);
            warnOfFailure(recheckContent);
        }
        long bytesPerSecond = store.settings.scrubBytesPerSecond();
        if (bytesPerSecond == 0) {
            return;
        }
        warnOfFailure(() -> store.scrubber.catchUp(bytesPerSecond));
        while (true) {
            warnOfFailure(this::compactIfUnreplayable);
            store.gate.sleep(tuning.scrubPause().toNanos());
            warnOfFailure(() -> store.scrubber.scrubAll(bytesPerSecond));
        }
    }

    /** Enters the gate once for each part, so that closing waits for only one. */
    private void loadTables() throws IOException {
        for (int number = 0; number < store.catalog.partCount(); number++) {
            int part = number;
            store.gate.run(() -> store.catalog.load(part));
        }
        store.writer().checkpointer.startIfDue();
    }

    /** A compaction copies the records that the tables point to, and so drops the damage that stops a replay. */
    private void compactIfUnreplayable() throws IOException {
        if (store.view == null && store.health().unreplayableDamage() != null) {
            store.gate.run(store.writer().compactor::compactAll);
        }
    }

    private static void warnOfFailure(Gate.Step step) {
        try {
            step.run();
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.WARNING, "cannot read the log of a store", failure);
        }
    }
}
