package dev.cairn.dbfile;

import dev.cairn.dbfile.export.EntryPrinter;
import dev.cairn.dbfile.export.EntryPrinter.Columns;
import dev.cairn.dbfile.export.ExportFormat;
import dev.cairn.dbfile.export.Exporter;
import dev.cairn.dbfile.query.Criterion;
import dev.cairn.dbfile.query.Diff;
import dev.cairn.dbfile.query.DuplicateGroup;
import dev.cairn.dbfile.query.Duplicates;
import dev.cairn.dbfile.query.HashStatistics;
import dev.cairn.dbfile.query.Outline;
import dev.cairn.dbfile.query.Statistics;
import dev.cairn.dbfile.query.Unsynced;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;

/** Reads a file in every way that the library has, and lets through any exception but a format exception. */
final class EveryRead {
    private static final List<Read> READS = List.of(
            Snapshot::check,
            snapshot -> snapshot.entries().forEach(_ -> {}),
            snapshot -> snapshot.find(BytePath.of("a")),
            snapshot -> snapshot.find(BytePath.of("absent")),
            snapshot -> Fixtures.paths(snapshot.subtree(BytePath.of("a"))),
            snapshot -> Fixtures.paths(snapshot.children(BytePath.ROOT)),
            snapshot -> new HashMap<Digest, Long>().putAll(snapshot.indexesByDigest()),
            Statistics::of,
            whenHashed(HashStatistics::of),
            EveryRead::print,
            EveryRead::readDetails,
            snapshot -> Outline.of(snapshot).hideDotFiles(true).forEach(BytePath.ROOT, _ -> true),
            snapshot -> Fixtures.paths(
                    Criterion.nameGlob("*a", Criterion.Case.INSENSITIVE).search(snapshot)),
            snapshot -> Diff.of(snapshot, snapshot).byKind(true).forEach(_ -> true),
            snapshot -> Duplicates.in(snapshot).forEachDirectoryGroup(EveryRead::readParts),
            whenHashed(snapshot -> Duplicates.in(snapshot).forEachFileGroup(group -> group.member(1) != null)),
            whenHashed(snapshot -> Unsynced.byContent(snapshot, snapshot, _ -> true, _ -> true)),
            snapshot -> Exporter.of(ExportFormat.CSV).write(snapshot, OutputStream.nullOutputStream()),
            snapshot -> Exporter.of(ExportFormat.JSON).write(snapshot, OutputStream.nullOutputStream()),
            snapshot -> Exporter.of(ExportFormat.NCDU).write(snapshot, OutputStream.nullOutputStream()),
            snapshot -> Exporter.of(ExportFormat.JSON_LINES).write(snapshot, OutputStream.nullOutputStream()),
            EveryRead::compareWithASoundOne,
            EveryRead::readBackwards);

    private interface Read {
        void from(Snapshot snapshot) throws IOException;
    }

    private EveryRead() {}

    /** Returns whether the file opened at all. */
    static boolean attempt(Path file) throws IOException {
        attempt(_ -> HeaderRepair.rebuild(file), null);
        try (Snapshot snapshot = Snapshot.open(file)) {
            for (Read read : READS) {
                attempt(read, snapshot);
            }
            return true;
        } catch (SnapshotFormatException refused) {
            return false;
        }
    }

    private static void attempt(Read read, Snapshot snapshot) throws IOException {
        try {
            read.from(snapshot);
        } catch (SnapshotFormatException allowed) {
            // One of the two right outcomes.
        } catch (UncheckedIOException wrapped) {
            if (!(wrapped.getCause() instanceof SnapshotFormatException)) {
                throw wrapped;
            }
        }
    }

    private static Read whenHashed(Read read) {
        return snapshot -> {
            if (snapshot.hashAlgorithm().isPresent()) {
                read.from(snapshot);
            }
        };
    }

    private static void print(Snapshot snapshot) throws IOException {
        EntryPrinter printer = new EntryPrinter(OutputStream.nullOutputStream(), Columns.DETAILS_AND_DIGEST);
        printer.under(snapshot.origin().root());
        for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
            printer.print(entry);
        }
    }

    private static void readDetails(Snapshot snapshot) throws IOException {
        snapshot.companion().ifPresent(companion -> companion.mountPoints().forEach(BytePath::name));
        for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
            if (!entry.hasDamagedDigest() && entry.digestBeforeDamage().isEmpty() && entry.hasDetails()) {
                EntryDetails details = entry.details();
                details.copyLinkTarget(new byte[Math.max(0, details.linkTargetLength())], 0);
            }
        }
    }

    private static void compareWithASoundOne(Snapshot snapshot) throws IOException {
        try (Snapshot sound = Snapshot.open(FrozenFormatsTest.FROZEN.resolve("narrow.ajfs"))) {
            Diff.inWalkOrder(sound, snapshot, _ -> true);
            if (snapshot.hashAlgorithm().equals(sound.hashAlgorithm())) {
                Diff.of(snapshot, sound).moves(true).forEach(_ -> true);
                Unsynced.byPath(snapshot, sound, _ -> true, _ -> true);
                Exporter.of(ExportFormat.HASHDEEP).write(snapshot, OutputStream.nullOutputStream());
            }
        }
    }

    private static void readBackwards(Snapshot snapshot) throws IOException {
        for (long index = snapshot.entryCount() - 1; index >= 0; index--) {
            long chosen = index;
            attempt(damaged -> damaged.entry(chosen), snapshot);
        }
    }

    private static boolean readParts(DuplicateGroup.Directories group) throws IOException {
        group.forEachPart(_ -> true);
        return group.member(1) != null;
    }
}
