package dev.cairn.tools.snapshot.scan;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.scan.ScanResult;
import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.UsageException;
import dev.cairn.tools.snapshot.CompanionFiles;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

public final class ScanCommand extends Subcommand {
    private final Supplier<List<Path>> operands = syntax.operands(
            "[DB] ROOT",
            "1..2",
            RawArguments::toPath,
            "The snapshot to write (default: ./db.ajfs), and the directory or file to record.");
    private final BooleanSupplier hash = syntax.flag("-s --hash", "Also record a digest of each regular file.");
    private final Supplier<Optional<String>> algorithm =
            syntax.option("-a --algo", "NAME", name -> name, "With --hash: sha1, sha256 (the default) or sha512.");
    private final BooleanSupplier dryRun =
            syntax.flag("--dry-run", "Print the paths that would be recorded, and write nothing.");
    private final BooleanSupplier force = syntax.flag("--force", "Replace the snapshot if it exists.");
    private final BooleanSupplier noCompanion = CompanionFiles.declareNoMeta(syntax);
    private final FilterOptions filters = new FilterOptions(syntax);
    private final ScannerOptions scanning = new ScannerOptions(syntax);

    public ScanCommand() {
        super(new Syntax(
                        "scan",
                        "Record a directory tree in a new snapshot.",
                        "The snapshot appears once its entries are complete. If hashing is stopped, resume finishes it.")
                .examples(
                        "cairn scan /srv/data",
                        "cairn scan --hash photos.ajfs ~/Pictures",
                        "cairn scan --dry-run -i 'f:\\.pdf$' -e 'd:^tmp$' ~/Documents"));
    }

    @Override
    protected int run(Console console) throws IOException {
        List<Path> paths = operands.get();
        Path file = paths.size() == 2 ? paths.getFirst() : SnapshotArguments.defaultFile();
        Path root = paths.getLast();

        ScanReporter reporter = scanning.reporter(console);
        TreeScanner.Builder builder =
                filters.applyTo(scanning.scanner(reporter)).companion(!noCompanion.getAsBoolean());
        if (hash.getAsBoolean()) {
            builder.hash(parseAlgorithm(algorithm.get().orElse("sha256")));
        } else if (algorithm.get().isPresent()) {
            console.complain("--algo has no effect without --hash");
        }
        TreeScanner scanner = builder.build();
        if (dryRun.getAsBoolean()) {
            ScanResult result = scanner.dryRun(root, file, path -> print(path, console));
            console.out().flush();
            return reporter.finish("Dry run", result);
        }
        Supplier<String> state =
                () -> reporter.hasStartedHashing() ? ResumeCommand.advice(file) : "no snapshot was written";
        return reporter.run(scanner, file, state, () -> scan(scanner, root, file));
    }

    private ScanResult scan(TreeScanner scanner, Path root, Path file) throws IOException {
        try {
            return force.getAsBoolean() ? scanner.scanReplacing(root, file) : scanner.scan(root, file);
        } catch (FileAlreadyExistsException exists) {
            throw new FileAlreadyExistsException(PathText.of(file), null, "already exists; --force replaces it");
        }
    }

    private static HashAlgorithm parseAlgorithm(String name) {
        return switch (name.toLowerCase(Locale.ROOT).replace("-", "")) {
            case "sha1" -> HashAlgorithm.SHA_1;
            case "sha256" -> HashAlgorithm.SHA_256;
            case "sha512" -> HashAlgorithm.SHA_512;
            default -> throw new UsageException("--algo: '" + name + "' is not sha1, sha256 or sha512");
        };
    }

    private static void print(BytePath path, Console console) {
        try {
            console.out().path(path).line();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
