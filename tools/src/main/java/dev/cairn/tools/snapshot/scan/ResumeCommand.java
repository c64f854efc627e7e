package dev.cairn.tools.snapshot.scan;

import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

public final class ResumeCommand extends Subcommand {
    private final SnapshotAndRoot operands = new SnapshotAndRoot(syntax);
    private final ScannerOptions scanning = new ScannerOptions(syntax);

    public ResumeCommand() {
        super(new Syntax(
                        "resume",
                        "Hash the files that a stopped scan left pending.",
                        "A file that has changed since the scan stays pending; update records it anew.")
                .examples("cairn resume --progress photos.ajfs"));
    }

    @Override
    protected int run(Console console) throws IOException {
        Path file = operands.snapshot();
        Optional<Path> root = operands.root();
        ScanReporter reporter = scanning.reporter(console);
        TreeScanner scanner = scanning.scanner(reporter).build();
        return reporter.run(
                scanner,
                file,
                () -> advice(file),
                () -> root.isPresent() ? scanner.resume(file, root.get()) : scanner.resume(file));
    }

    static String advice(Path file) {
        return "'cairn resume' finishes " + PathText.of(file);
    }
}
