package dev.cairn.tools.snapshot.scan;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.query.Suspects;
import dev.cairn.dbfile.scan.Discrepancy.Kind;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ErrorReport;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.snapshot.DigestChecks;
import dev.cairn.tools.snapshot.MappedSnapshots;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

public final class VerifyCommand extends Subcommand {
    private final SnapshotAndRoot operands = new SnapshotAndRoot(syntax);
    private final BooleanSupplier strict = syntax.flag("--strict", "Exit 1 also if a file is modified or missing.");
    private final ScannerOptions scanning = new ScannerOptions(syntax);
    private final DiscrepancyPrinter printer = new DiscrepancyPrinter();
    private @Nullable ListVerifier list;

    public VerifyCommand() {
        super(new Syntax(
                        "verify",
                        "Hash the files again, and report the corrupt, the modified and the missing.",
                        "A corrupt file has other content under the same time. The exit is 1 if any is, or if the root looks like the wrong disk.",
                        "DB may also be a list from md5sum, a sha sum or hashdeep, or - for one on stdin. Then any difference is exit 1.")
                .examples(
                        "cairn verify photos.ajfs",
                        "cairn verify photos.ajfs /mnt/backup/Pictures",
                        "cairn verify SHA256SUMS ~/Downloads"));
    }

    @Override
    protected int run(Console console) throws IOException {
        if (ListVerifier.isList(operands.snapshot())) {
            list = new ListVerifier(operands.snapshot(), console);
            return list.verify(
                    scanning.scanner(scanning.reporter(console)).build(),
                    operands.root().orElseGet(() -> RawArguments.toPath(".")));
        }
        try {
            return MappedSnapshots.read(operands.snapshot(), snapshot -> verify(snapshot, console));
        } catch (SnapshotFormatException refusal) {
            if (refusal.problem() != SnapshotFormatException.Problem.NOT_A_SNAPSHOT) {
                throw refusal;
            }
            console.complain(ErrorReport.describe(refusal) + "; nor is it a checksum list in lines of text");
            return ExitStatus.FAILED;
        }
    }

    private int verify(Snapshot snapshot, Console console) throws IOException {
        Path root = operands.root().orElseGet(() -> snapshot.origin().root().toPath());
        ScanReporter reporter = scanning.reporter(console);
        long read = scanning.scanner(reporter).build().verify(snapshot, root, found -> {
            printer.print(found.kind().name().toLowerCase(Locale.ROOT), found, console);
            return true;
        });
        boolean anyPending = DigestChecks.warnOfPending(snapshot, "they were not read", console);
        long unreadable = printer.count(Kind.UNREADABLE) + printer.count(Kind.DAMAGED_DIGEST);
        console.note(PathText.of(snapshot.file()) + ": " + (read - printer.count(Kind.CORRUPT)) + " intact, "
                + printer.count(Kind.CORRUPT) + " corrupt, " + printer.count(Kind.MODIFIED) + " modified, "
                + printer.count(Kind.MISSING)
                + " missing, " + unreadable + " unreadable in " + PathText.of(root));
        Map<BytePath, String> absent = reporter.missingDisks();
        absent.forEach(
                (top, why) -> console.complain((top.equals(BytePath.ROOT) ? PathText.of(root) : top) + ": " + why));
        if (hasFailed() || absent.containsKey(BytePath.ROOT)) {
            return ExitStatus.FAILED;
        }
        // Only the companion knows the mount points, so without it the missing files may be those of an absent disk.
        boolean mayLackDisk = printer.count(Kind.MISSING) > 0 && snapshot.hasLostCompanion();
        boolean incomplete =
                anyPending || !absent.isEmpty() || mayLackDisk || unreadable > 0 || Suspects.mayBeHidden(snapshot);
        return incomplete ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
    }

    @Override
    protected int statusOnClosedPipe() {
        return hasFailed() || (list != null && list.hasFailed()) ? ExitStatus.FAILED : ExitStatus.INCOMPLETE;
    }

    private boolean hasFailed() {
        return printer.count(Kind.CORRUPT) > 0
                || (strict.getAsBoolean() && printer.count(Kind.MODIFIED) + printer.count(Kind.MISSING) > 0);
    }
}
