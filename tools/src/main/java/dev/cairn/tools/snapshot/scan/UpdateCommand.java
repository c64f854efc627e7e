package dev.cairn.tools.snapshot.scan;

import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.dbfile.scan.UpdateOptions;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.UsageException;
import dev.cairn.tools.snapshot.CompanionFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

public final class UpdateCommand extends Subcommand {
    private final SnapshotAndRoot operands = new SnapshotAndRoot(syntax);
    private final Supplier<Optional<String>> copy =
            syntax.option("-k --keep-copy", "FILE", text -> text, "Save the old snapshot as FILE.");
    private final BooleanSupplier rehash = syntax.flag("--rehash", "Hash every file again, changed or not.");
    private final BooleanSupplier trustTimes =
            syntax.flag("--trust-times", "Do not read a file again only because its inode or its change time is new.");
    private final BooleanSupplier accept =
            syntax.flag("--accept", "Take the present content of suspect files as right.");
    private final BooleanSupplier force = syntax.flag(
            "--force",
            "Record just what can be seen: accept a root that is missing, empty or another disk, and drop what is unreadable or not mounted.");
    private final BooleanSupplier noCompanion = CompanionFiles.declareNoMeta(syntax);
    private final BooleanSupplier keepFilters =
            syntax.flag("--keep-filters", "Use the filters that the snapshot was taken with.");
    private final FilterOptions filters = new FilterOptions(syntax);
    private final ScannerOptions scanning = new ScannerOptions(syntax);

    public UpdateCommand() {
        super(new Syntax(
                        "update",
                        "Scan a snapshot's root again, hashing only what has changed.",
                        "The old file survives any failure. A file with other content under the same time is suspect, and makes the exit 3.")
                .examples(
                        "cairn update photos.ajfs",
                        "cairn update --keep-filters --keep-copy yesterday.ajfs photos.ajfs",
                        "cairn update photos.ajfs /media/photos"));
    }

    @Override
    protected int run(Console console) throws IOException {
        Path file = operands.snapshot();
        UpdateOptions options = UpdateOptions.defaults()
                .rehash(rehash.getAsBoolean())
                .force(force.getAsBoolean())
                .accept(accept.getAsBoolean())
                .trustTimes(trustTimes.getAsBoolean())
                .keepFilters(keepFilters.getAsBoolean());
        if (keepFilters.getAsBoolean() && filters.areGiven()) {
            throw new UsageException("--keep-filters takes the place of other filters");
        }
        operands.root().ifPresent(options::root);
        copy.get().flatMap(RawArguments::toPathUnlessEmpty).ifPresent(options::keepCopy);
        ScanReporter reporter = scanning.reporter(console);
        TreeScanner scanner = filters.applyTo(scanning.scanner(reporter))
                .companion(!noCompanion.getAsBoolean())
                .build();
        Supplier<String> state = () -> PathText.of(file) + " is as it was"
                + (reporter.hasStartedHashing() ? "; the next update goes on with the hashing" : "");
        return reporter.run(scanner, file, state, () -> scanner.update(file, options));
    }
}
