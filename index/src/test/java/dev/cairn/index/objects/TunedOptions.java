package dev.cairn.index.objects;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.objects.internal.settings.Tuning;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;

/** A store's options, together with the {@link Tuning} that only tests can change. */
final class TunedOptions {
    Disk disk = Tuning.DEFAULT.disk();
    int segmentBytes = Tuning.DEFAULT.maxSegmentBytes();
    int deletionReserveBytes = Tuning.DEFAULT.deletionReserveBytes();
    long checkpointTailBytes = Tuning.DEFAULT.checkpointTailBytes();
    boolean worksInBackground = Tuning.DEFAULT.worksInBackground();
    Duration upkeepDelay = Tuning.DEFAULT.upkeepDelay();
    Duration scrubPause = Tuning.DEFAULT.scrubPause();

    private final IndexDbOptions options;

    TunedOptions(Path directory) {
        options = IndexDbOptions.in(directory);
    }

    IndexDb open() throws IOException {
        return IndexDb.open(tuned());
    }

    SalvageResult salvage() throws IOException {
        return IndexDb.salvage(tuned());
    }

    BackupResult backup(Path directory, Consumer<AuditFinding> listener) throws IOException {
        return IndexDb.backup(tuned(), directory, listener);
    }

    private IndexDbOptions tuned() {
        options.tuning = new Tuning(
                disk,
                segmentBytes,
                deletionReserveBytes,
                checkpointTailBytes,
                worksInBackground,
                upkeepDelay,
                scrubPause);
        return options;
    }

    TunedOptions filePath(Path path) {
        options.filePath(path);
        return this;
    }

    TunedOptions ringPartPower(int bits) {
        options.ringPartPower(bits);
        return this;
    }

    TunedOptions dbPartPower(int bits) {
        options.dbPartPower(bits);
        return this;
    }

    TunedOptions subdirs(int count) {
        options.subdirs(count);
        return this;
    }

    TunedOptions inlineLimit(int bytes) {
        options.inlineLimit(bytes);
        return this;
    }

    TunedOptions sync(boolean sync) {
        options.sync(sync);
        return this;
    }

    TunedOptions create(boolean create) {
        options.create(create);
        return this;
    }

    TunedOptions readOnly(boolean readOnly) {
        options.readOnly(readOnly);
        return this;
    }

    TunedOptions scrubBytesPerSecond(long bytes) {
        options.scrubBytesPerSecond(bytes);
        return this;
    }

    TunedOptions maxInFlightBytes(int bytes) {
        options.maxInFlightBytes(bytes);
        return this;
    }

    TunedOptions layoutOf(IndexDb other) {
        options.layoutOf(other);
        return this;
    }
}
