package dev.cairn.tools.snapshot.scan;

import dev.cairn.dbfile.internal.text.TextLines;
import dev.cairn.dbfile.scan.Discrepancy;
import dev.cairn.dbfile.scan.Discrepancy.Kind;
import dev.cairn.dbfile.scan.ListListener;
import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Units;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** What {@code verify} does when it is given a checksum list in place of a snapshot. */
final class ListVerifier implements ListListener {
    private static final int SNIFFED_BYTES = 4096;

    private final Path list;
    private final Console console;
    private final DiscrepancyPrinter printer = new DiscrepancyPrinter();
    private long badLines;

    ListVerifier(Path list, Console console) {
        this.list = list;
        this.console = console;
    }

    /**
     * Tells a list from a snapshot, which has NULs near its start even if its header is damaged. Standard input and a
     * shell's pipes are always lists, since a snapshot must be a file that can be mapped.
     */
    static boolean isList(Path file) throws IOException {
        if (isStdin(file) || !Files.isRegularFile(file)) {
            return isStdin(file) || file.startsWith("/dev/fd") || file.startsWith("/proc/self/fd");
        }
        try (InputStream in = Files.newInputStream(file)) {
            TextLines start = new TextLines(new ByteArrayInputStream(in.readNBytes(SNIFFED_BYTES)));
            TextLines.Line first = start.next();
            return first != null && first.text().matches("(?s)(?!AJF|PAR1)[\\t -~][^\\x00]*");
        }
    }

    private static boolean isStdin(Path file) {
        return file.equals(RawArguments.toPath("-"));
    }

    int verify(TreeScanner scanner, Path root) throws IOException {
        long intact;
        try (InputStream in = isStdin(list) ? console.in() : Files.newInputStream(list)) {
            intact = scanner.verifyList(in, root, this);
        }
        long missing = printer.count(Kind.MISSING);
        long unreadable = printer.count(Kind.UNREADABLE);
        if (intact + unreadable == 0 && !hasFailed()) {
            console.complain(name() + ": lists no file");
            return ExitStatus.FAILED;
        }
        console.note(name() + ": " + intact + " intact, " + differing() + " different, " + missing + " missing, "
                + unreadable + " unreadable, " + Units.count(badLines, "bad line", "bad lines") + " in "
                + PathText.of(root));
        return hasFailed() ? ExitStatus.FAILED : unreadable > 0 ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
    }

    boolean hasFailed() {
        return differing() + printer.count(Kind.MISSING) + badLines > 0;
    }

    private long differing() {
        return printer.count(Kind.CORRUPT) + printer.count(Kind.MODIFIED);
    }

    private String name() {
        return isStdin(list) ? "standard input" : PathText.of(list);
    }

    @Override
    public void discrepancy(Discrepancy found) throws IOException {
        printer.print(found.kind() == Kind.MISSING ? "missing" : "different", found, console);
    }

    @Override
    public void badLine(long number, String reason) {
        badLines++;
        console.complain(name() + ": line " + number + ": " + reason);
    }
}
