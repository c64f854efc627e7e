package dev.cairn.tools.snapshot.scan;

import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.Syntax;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** The flags for progress and threads, shared by the commands that read a tree. */
final class ScannerOptions {
    private final BooleanSupplier progress;
    private final Supplier<Optional<Long>> threads;

    ScannerOptions(Syntax syntax) {
        progress = syntax.flag("-p --progress", "Show progress even when stderr is not a terminal.");
        threads = syntax.option(
                "--threads",
                "N",
                Syntax.number(1, TreeScanner.MAX_THREADS),
                "Use N threads (default: one a core, or up to 32 while they wait for the disk).");
    }

    ScanReporter reporter(Console console) {
        return new ScanReporter(console, progress.getAsBoolean());
    }

    TreeScanner.Builder scanner(ScanReporter reporter) {
        TreeScanner.Builder scanner = TreeScanner.builder().listener(reporter);
        threads.get().ifPresent(count -> scanner.threads(count.intValue()));
        return scanner;
    }
}
