package dev.cairn.tools.snapshot.scan;

import dev.cairn.dbfile.scan.Discrepancy;
import dev.cairn.dbfile.scan.Discrepancy.Kind;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ErrorReport;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;

/** Prints and counts what {@code verify} finds, whether against a snapshot or a checksum list. */
final class DiscrepancyPrinter {
    private final Map<Kind, Long> counts = new EnumMap<>(Kind.class);

    /** A file that was compared goes to stdout, after the label. One that could not be compared goes to stderr. */
    void print(String label, Discrepancy found, Console console) throws IOException {
        counts.merge(found.kind(), 1L, Long::sum);
        switch (found.kind()) {
            case CORRUPT, MODIFIED, MISSING -> {
                console.clearStatus();
                console.out().text(label + ": ").path(found.path()).line().flush();
            }
            case UNREADABLE ->
                console.complain(
                        found.path() + ": " + ErrorReport.reason(found.cause().orElseThrow()));
            case DAMAGED_DIGEST ->
                console.complain(ErrorReport.describe(found.cause().orElseThrow()));
        }
    }

    long count(Kind kind) {
        return counts.getOrDefault(kind, 0L);
    }
}
