package dev.cairn.tools.snapshot.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Origin;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.HashStatistics;
import dev.cairn.dbfile.query.Statistics;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.Units;
import dev.cairn.tools.snapshot.CompanionFiles;
import dev.cairn.tools.snapshot.DigestChecks;
import dev.cairn.tools.snapshot.MappedSnapshots;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.function.Supplier;

public final class InfoCommand extends Subcommand {
    private final Supplier<Path> operand = SnapshotArguments.operand(syntax);

    public InfoCommand() {
        super(new Syntax("info", "Describe a snapshot, verify its checksum, and sum up its entries.")
                .examples("cairn info photos.ajfs"));
    }

    @Override
    protected int run(Console console) throws IOException {
        Output out = console.out();
        return MappedSnapshots.read(operand.get(), snapshot -> {
            printHeader(snapshot, out);
            out.line().line("Verifying checksum...").flush();
            snapshot.verifyChecksum();
            out.line("  Valid checksum");
            boolean lost = CompanionFiles.warnIfIgnored(snapshot, console);
            CompanionFiles.warnOfSuspects(snapshot, console);
            CompanionFiles.warnOfUnseen(snapshot, console);
            out.line().line("Calculating statistics...").flush();
            print(Statistics.of(snapshot), out);
            if (snapshot.hashAlgorithm().isPresent()) {
                out.line().line("Calculating Hash table statistics...").flush();
                HashStatistics statistics = HashStatistics.of(snapshot);
                print(statistics, out);
                out.flush();
                if (DigestChecks.warnOfDamaged(snapshot, statistics.damagedCount(), "they count as pending", console)) {
                    return ExitStatus.INCOMPLETE;
                }
            }
            return lost ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
        });
    }

    private static void printHeader(Snapshot snapshot, Output out) throws IOException {
        Origin origin = snapshot.origin();
        out.text("Database path: ").path(BytePath.of(snapshot.file())).line();
        out.line("Version:       " + (snapshot.version() == 1 ? "1" : snapshot.version() + " (wide)"));
        out.text("Root path:     ").path(origin.root()).line();
        out.line("Tool:          " + Console.escape(origin.tool()));
        out.line("OS:            " + Console.escape(origin.os()));
        out.line("Architecture:  " + Console.escape(origin.architecture()));
        out.line("Created at:    " + asGoPrints(origin.created()));
        out.line("Entries:       " + snapshot.entryCount());
        out.line("File size:     " + Units.size(snapshot.sizeBytes()));
        out.line("Features:      0x" + Integer.toHexString(snapshot.features()));
        out.line("  Hash table:  " + (snapshot.hashAlgorithm().isPresent() ? "yes" : "no"));
        if (snapshot.hashAlgorithm().isPresent()) {
            out.line("    Algo:      " + snapshot.hashAlgorithm().get().standardName());
        }
    }

    private static void print(Statistics statistics, Output out) throws IOException {
        out.line("File count:    " + statistics.fileCount());
        out.line("Dir count:     " + statistics.directoryCount());
        out.line("Total size:    " + Units.size(statistics.totalBytes()) + " [all files together]");
        out.line("Max file size: " + Units.size(statistics.largestBytes()) + " [single biggest file]");
        out.line("Avg file size: " + Units.size(statistics.averageBytes()));
    }

    private static void print(HashStatistics statistics, Output out) throws IOException {
        out.line("Hashed count:    " + statistics.hashedCount());
        out.line("Pending count:   " + (statistics.pendingCount() + statistics.damagedCount()));
        out.line("Duplicate files: " + statistics.duplicateCount());
        out.line("  Total size:    " + Units.size(statistics.duplicateBytes()) + " [space taken up by all duplicates]");
        out.line("  Save size:     " + Units.size(statistics.reclaimableBytes()) + " [space that could be freed]");
    }

    /** Formats a time as Go does, to match ajfs: the offset, and then UTC or else the offset again. */
    private static String asGoPrints(OffsetDateTime time) {
        DateTimeFormatter format = new DateTimeFormatterBuilder()
                .appendPattern("uuuu-MM-dd HH:mm:ss")
                .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
                .appendLiteral(' ')
                .appendOffset("+HHMM", "+0000")
                .appendLiteral(' ')
                .appendOffset("+HHMM", "UTC")
                .toFormatter(Locale.ROOT);
        return format.format(time);
    }
}
