package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.dbfile.scan.UpdateOptions;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.Interruption;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

public final class UpdateCommand extends Subcommand {
    private final Supplier<Path> operand = SnapshotArguments.operand(syntax);
    private final Supplier<Optional<Path>> copy =
            syntax.option("-k --keep-copy", "FILE", RawArguments::toPath, "Save the old snapshot as FILE.");
    private final BooleanSupplier rehash = syntax.flag("--rehash", "Hash every file again, changed or not.");
    private final BooleanSupplier force = syntax.flag("--force", "Accept a root that is missing or has become empty.");
    private final FilterOptions filters = new FilterOptions(syntax);
    private final ScannerOptions scanning = new ScannerOptions(syntax);

    public UpdateCommand() {
        super(new Syntax(
                        "update",
                        "Scan a snapshot's root again, hashing only what has changed.",
                        "The old file survives any failure. A snapshot does not store its filters, so give them again.")
                .examples("cairn update photos.ajfs", "cairn update --keep-copy yesterday.ajfs photos.ajfs"));
    }

    @Override
    protected int run(Console console) throws IOException {
        Path file = operand.get();
        UpdateOptions options =
                UpdateOptions.defaults().rehash(rehash.getAsBoolean()).force(force.getAsBoolean());
        copy.get().ifPresent(options::keepCopy);
        ScanReporter reporter = scanning.reporter(console);
        TreeScanner scanner = filters.applyTo(scanning.scanner(reporter)).build();
        return Interruption.runCancellable(
                scanner::cancel,
                console,
                () -> PathText.of(file) + " is as it was",
                () -> MappedSnapshots.reportingFaults(
                        List.of(file), () -> reporter.finish(file, scanner.update(file, options))));
    }
}
