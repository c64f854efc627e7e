package dev.cairn.index.internal.log;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.StoreFormatException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Copies every intact record of a damaged log into a new one, and keeps the damaged one beside it. */
public final class LogSalvage {
    private static final int BATCH_BYTES = 1 << 20;

    private final RecordLog fresh;
    private final Predicate<RecordBuffer> makesSense;
    private final RecordBatch batch = new RecordBatch();
    private long recordCount;

    /** How many records were kept, and where the damaged log now is. */
    public record Result(long recordCount, Path damagedLog) {}

    private LogSalvage(RecordLog fresh, Predicate<RecordBuffer> makesSense) {
        this.makesSense = makesSense;
        this.fresh = fresh;
    }

    /** Leaves out records that make no sense to their owner. Stopped at any point, it can be run again. */
    public static Result run(LogFiles log, int segmentBytes, Predicate<RecordBuffer> makesSense) throws IOException {
        Disk disk = log.disk();
        Path directory = log.directory();
        int number = 1;
        while (Files.exists(damagedName(directory, number))) {
            number++;
        }
        // A run that stopped between its two renames has already moved the log aside.
        boolean resumed = !Files.exists(directory) && number > 1;
        Path kept = damagedName(directory, resumed ? number - 1 : number);
        LogFiles source = resumed ? new LogFiles(disk, kept) : log;
        long logId = logId(source);

        LogFiles target = new LogFiles(disk, newName(directory));
        makeEmpty(target);
        RecordLog.create(target);
        long records;
        try (RecordLog fresh = new RecordLog(target, false, segmentBytes)) {
            fresh.recover((_, _) -> {});
            records = new LogSalvage(fresh, makesSense).copy(source, logId);
        }
        Path parent = Objects.requireNonNull(directory.getParent());
        if (!resumed) {
            disk.rename(directory, kept);
            disk.syncDirectory(parent);
        }
        disk.rename(target.directory(), directory);
        disk.syncDirectory(parent);
        return new Result(records, kept);
    }

    /** Whether a run has begun a new log and not put it in place. */
    public static boolean isUnfinished(LogFiles log) {
        return Files.exists(newName(log.directory()));
    }

    private static Path newName(Path directory) {
        return directory.resolveSibling(directory.getFileName() + ".new");
    }

    private static Path damagedName(Path directory, int number) {
        return directory.resolveSibling(directory.getFileName() + ".damaged-" + number);
    }

    private static void makeEmpty(LogFiles log) throws IOException {
        log.disk().createDirectories(log.directory());
        try (Stream<Path> files = Files.list(log.directory())) {
            for (Path file : files.toList()) {
                log.disk().delete(file);
            }
        }
    }

    /** The ID is in the manifest and in every segment, and one good copy is enough. A newer file stops the salvage. */
    private static long logId(LogFiles log) throws IOException {
        List<Long> copies = new ArrayList<>();
        List<StoreFormatException> failures = new ArrayList<>();
        attempt(() -> copies.add(log.readManifest().logId()), failures);
        for (long number : log.listSegments()) {
            attempt(() -> copies.add(LogFiles.SEGMENT.read(log.segment(number))[0]), failures);
        }
        if (copies.isEmpty()) {
            throw failures.getFirst();
        }
        return copies.getFirst();
    }

    /** Notes damage and goes on. A file of a newer release is no damage, and stops the salvage. */
    private static void attempt(ThrowingSupplier<?, IOException> attempt, List<StoreFormatException> failures)
            throws IOException {
        try {
            attempt.get();
        } catch (StoreFormatException failure) {
            if (failure.problem() == StoreFormatException.Problem.TOO_NEW) {
                throw failure;
            }
            failures.add(failure);
        }
    }

    private long copy(LogFiles source, long logId) throws IOException {
        // A segment that was compacted and not yet deleted could bring back what was removed since.
        long[] first = {0};
        attempt(() -> first[0] = source.readManifest().first(), new ArrayList<>());
        for (long number : source.listSegments()) {
            try (SegmentReader reader = new SegmentReader(source, logId, number)) {
                long at = number < first[0] ? SegmentReader.NONE : reader.findRecord(0, false);
                while (at != SegmentReader.NONE) {
                    at = reader.findRecord(reader.visit(at, Long.MAX_VALUE, this::keep), false);
                }
            }
        }
        fresh.append(batch);
        return recordCount;
    }

    private void keep(long location, RecordBuffer record) throws IOException {
        if (!makesSense.test(record)) {
            return;
        }
        batch.add(record.array(), record.length());
        recordCount++;
        if (batch.sizeBytes() >= BATCH_BYTES) {
            fresh.append(batch);
            batch.clear();
        }
    }
}
