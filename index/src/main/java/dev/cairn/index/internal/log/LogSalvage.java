package dev.cairn.index.internal.log;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.LogFiles.Manifest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Copies every intact record of a damaged log into a new one, and keeps the damaged one beside it. */
public final class LogSalvage {
    private static final int BATCH_BYTES = 1 << 20;

    private final LogFiles source;
    private final long logId;
    private final RecordLog fresh;
    private final Owner owner;
    private final RecordBatch batch = new RecordBatch();
    private long recordCount;
    private long doubtfulBefore;

    /** The user of the log, which knows what its records mean. It is given them in the order of the log. */
    public interface Owner {
        boolean keeps(RecordBuffer record);

        /** Hears of a lost record by the start of its payload, and returns a record to put in its place, or null. */
        default byte @Nullable [] replacementFor(ByteBuffer start) {
            return null;
        }

        /** Called when the new log is complete, and before it takes the damaged one's place. */
        default void beforeSwitch(LogFiles newLog, Result result) throws IOException {}
    }

    /**
     * A record of the new log before the location {@code doubtfulBefore} may have been superseded by one that is lost
     * together with its label. That location is 0 if there was no such loss.
     */
    public record Result(long recordCount, Path damagedLog, long doubtfulBefore) {}

    private LogSalvage(LogFiles source, long logId, RecordLog fresh, Owner owner) {
        this.source = source;
        this.logId = logId;
        this.fresh = fresh;
        this.owner = owner;
    }

    /** Salvages a log. A run that is stopped at any point can be repeated. */
    public static Result run(LogFiles log, int segmentBytes, Owner owner) throws IOException {
        Disk disk = log.disk();
        Path directory = log.directory();
        int number = 1;
        while (Files.exists(damagedName(directory, number))) {
            number++;
        }
        // A run that stopped between its two renames has moved the log aside, and resumes from there. Without a new
        // log, the one that lies aside is from an earlier salvage, and lacks every change since.
        boolean resumed = !Files.exists(directory) && number > 1 && isUnfinished(log);
        Path kept = damagedName(directory, resumed ? number - 1 : number);
        LogFiles source = resumed ? log.at(kept) : log;
        long logId = logId(source);

        LogFiles target = log.at(newName(directory));
        makeEmpty(target);
        RecordLog.create(target);
        Result result;
        try (RecordLog fresh = new RecordLog(target, false, segmentBytes)) {
            fresh.recover((_, _) -> {});
            result = new LogSalvage(source, logId, fresh, owner).copyAll(kept);
            fresh.recordEnd();
        }
        owner.beforeSwitch(target, result);

        Path parent = Objects.requireNonNull(directory.getParent());
        if (!resumed) {
            disk.rename(directory, kept);
        }
        // A power loss must not keep the second rename without the first, which would lose the damaged log.
        disk.syncDirectory(parent);
        disk.rename(target.directory(), directory);
        disk.syncDirectory(parent);
        return result;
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

    /** The commonest ID among the log's files, since one may be from another log. On a tie a segment's wins. */
    private static long logId(LogFiles log) throws IOException {
        List<@Nullable Long> copies = new ArrayList<>();
        for (long number : Files.exists(log.directory()) ? log.listSegments() : List.<Long>of()) {
            copies.add(unlessDamaged(() -> LogFiles.SEGMENT.read(log.disk(), log.segment(number))[0]));
            copies.add(unlessDamaged(() -> Label.HEADER.read(log.disk(), log.labels(number))[0]));
        }
        copies.add(unlessDamaged(() -> log.readManifest().logId()));
        Map<Long, Integer> votes = new LinkedHashMap<>();
        for (Long copy : copies) {
            if (copy != null) {
                votes.merge(copy, 1, Integer::sum);
            }
        }
        // If no file has the ID, the manifest is read again so as to throw what is wrong with it.
        return votes.isEmpty()
                ? log.readManifest().logId()
                : Collections.max(votes.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
    }

    /** Returns null for a damaged file. One from a newer release is not damaged, and is still refused. */
    private static <R> @Nullable R unlessDamaged(ThrowingSupplier<R, IOException> reading) throws IOException {
        try {
            return reading.get();
        } catch (StoreFormatException failure) {
            if (failure.problem() == StoreFormatException.Problem.TOO_NEW) {
                throw failure;
            }
            return null;
        }
    }

    private Result copyAll(Path kept) throws IOException {
        Manifest found = unlessDamaged(source::readManifest);
        Manifest manifest = found != null && found.logId() == logId ? found : null;
        SortedSet<Long> numbers = new TreeSet<>(source.listSegments());
        if (manifest != null) {
            // A segment that was compacted and not yet deleted could bring back what was removed since.
            numbers.headSet(manifest.first()).clear();
            numbers.addAll(List.of(manifest.first(), manifest.last()));
        }
        long expected = numbers.isEmpty() ? 0 : numbers.first();
        for (long number : numbers) {
            if (number != expected) {
                noteUnlabelledLoss();
            }
            copySegment(number, knownEnd(number, manifest, number == numbers.last()));
            expected = number + 1;
        }
        flush();
        return new Result(recordCount, kept, doubtfulBefore);
    }

    /** How far a segment's records are known to go, or {@link Long#MAX_VALUE} if a loss at the end is possible. */
    private long knownEnd(long number, @Nullable Manifest manifest, boolean isLast) throws IOException {
        if (isLast && manifest != null && manifest.last() == number) {
            return manifest.syncedEnd();
        }
        Long end = isLast ? null : unlessDamaged(() -> source.readSegmentHeader(logId, number + 1));
        if (end == null) {
            end = unlessDamaged(() -> Label.HEADER.read(source.disk(), source.labels(number))[2]);
        }
        // The labels of the last segment are not complete until it is closed, but they do show how far it went.
        return end == null || (end == 0 && !isLast) ? Long.MAX_VALUE : end;
    }

    private void copySegment(long number, long knownEnd) throws IOException {
        boolean exists = Files.exists(source.segment(number));
        RecordBuffer record = new RecordBuffer();
        try (SegmentReader reader = exists ? new SegmentReader(source, logId, number) : null;
                LabelReader labels = new LabelReader(source, logId, number)) {
            for (long at = LogFiles.FIRST_OFFSET; at != SegmentReader.NONE; ) {
                Label label;
                if (reader != null && reader.read(at, record)) {
                    keep(record);
                    at += Frame.BYTES + record.length();
                } else if ((label = labels.find(at)) != null) {
                    if (reader != null && reader.readLabelled(label, record)) {
                        keep(record);
                    } else {
                        replace(label);
                    }
                    at = label.end();
                } else {
                    long next = reader == null ? SegmentReader.NONE : reader.findRecord(at, false);
                    boolean unseen = reader == null ? at != knownEnd : reader.metBadSectorFrom(at) && at != knownEnd;
                    if (next != SegmentReader.NONE || at < knownEnd || unseen) {
                        noteUnlabelledLoss();
                    }
                    at = next;
                }
            }
        }
    }

    private void keep(RecordBuffer record) throws IOException {
        if (record.length() == 0) {
            return;
        }
        if (owner.keeps(record)) {
            add(record.array(), record.length());
            recordCount++;
        } else if (record.length() >= source.labelBytes()) {
            replace(new Label(0, record.length(), true, record.fields()));
        }
    }

    private void replace(Label lost) throws IOException {
        byte[] replacement = lost.payloadBytes() == 0 ? null : owner.replacementFor(lost.start());
        if (replacement != null) {
            add(replacement, replacement.length);
        }
    }

    private void add(byte[] payload, int length) throws IOException {
        batch.add(payload, length);
        if (batch.sizeBytes() >= BATCH_BYTES) {
            flush();
        }
    }

    private void noteUnlabelledLoss() throws IOException {
        flush();
        doubtfulBefore = Frame.location(fresh.lastSegment(), fresh.segment(fresh.lastSegment()).end);
    }

    private void flush() throws IOException {
        if (batch.sizeBytes() > 0) {
            fresh.append(batch);
            batch.clear();
        }
    }
}
