package dev.cairn.index.objects;

import dev.cairn.index.objects.internal.engine.StoreSalvage;
import dev.cairn.index.objects.internal.record.Key;
import java.io.IOException;
import java.nio.file.Files;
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

    /**
     * The text file that lists each key whose newest record is lost, or may be. Each may now have an older state than it
     * had, or none, and an object that was deleted may be back. The list may have all the keys of the store, so it is not
     * held in memory. It is durable before the salvage takes effect.
     */
    public Path rolledBackList() {
        return outcome.rolledBackList();
    }

    /** How many keys the {@linkplain #rolledBackList list} has. */
    public long rolledBackCount() {
        return outcome.rolledBackCount();
    }

    /** Reads the {@linkplain #rolledBackList list}. The caller closes the stream. */
    @SuppressWarnings("StreamResourceLeak")
    public Stream<ObjectKey> rolledBackKeys() throws IOException {
        return Files.lines(rolledBackList()).map(line -> ObjectKey.from(Key.parse(line)));
    }

    @Override
    public String toString() {
        return "records kept: " + recordCount() + ", keys rolled back: " + rolledBackCount() + ", damaged log: "
                + damagedLog();
    }
}
