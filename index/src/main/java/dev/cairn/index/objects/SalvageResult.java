package dev.cairn.index.objects;

import dev.cairn.index.objects.internal.engine.StoreSalvage;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What {@link IndexDb#salvage} did. It is immutable. */
public final class SalvageResult {
    private final StoreSalvage.Outcome outcome;

    SalvageResult(StoreSalvage.Outcome outcome) {
        this.outcome = outcome;
    }

    /** How many intact records were kept. */
    public long recordCount() {
        return outcome.recordCount();
    }

    /** The directory that now has the damaged files, unchanged. */
    public Path damagedLog() {
        return outcome.damagedLog();
    }

    /** How many keys {@link #rolledBackKeys} has. */
    public long rolledBackCount() {
        return outcome.rolledBack().count();
    }

    /**
     * The keys whose newest record is lost, or may be. Each may now have an older state than it had, or none, and an
     * object that was deleted may be back. The stream needs no closing.
     *
     * <p>The same keys are listed in a text file, whose name is that of {@link #damagedLog} with {@code .rolled-back}
     * added. This result holds them in a mapping of that file, so they take no heap, and the file may be deleted. If
     * there are any, the disk cannot be unmounted until the result has been garbage-collected.
     */
    public Stream<ObjectKey> rolledBackKeys() {
        return outcome.rolledBack().stream().map(ObjectKey::from);
    }

    @Override
    public String toString() {
        return "records kept: " + recordCount() + ", keys rolled back: " + rolledBackCount() + ", damaged log: "
                + damagedLog();
    }
}
