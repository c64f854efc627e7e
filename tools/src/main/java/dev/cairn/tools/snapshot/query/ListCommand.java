package dev.cairn.tools.snapshot.query;

import dev.cairn.core.internal.function.BackgroundWork;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.export.EntryPrinter;
import dev.cairn.dbfile.export.EntryPrinter.Columns;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.snapshot.CompanionFiles;
import dev.cairn.tools.snapshot.DigestChecks;
import dev.cairn.tools.snapshot.MappedSnapshots;
import dev.cairn.tools.snapshot.PathOptions;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

public final class ListCommand extends Subcommand {
    private final Supplier<Path> operand = SnapshotArguments.operand(syntax);
    private final BooleanSupplier more = syntax.flag("-m --more", "Print ID, size, quoted path, mode and time.");
    private final BooleanSupplier hash =
            syntax.flag("-s --hash", "With --more: add the digest, and print only hashed files.");
    private final PathOptions paths = new PathOptions(syntax);

    public ListCommand() {
        super(new Syntax("list", "Print the entries of a snapshot.")
                .examples(
                        "cairn list photos.ajfs",
                        "cairn list --more --hash photos.ajfs",
                        "cairn list --full -0 photos.ajfs | xargs -0 ls -ld"));
    }

    @Override
    protected int run(Console console) throws IOException {
        return MappedSnapshots.read(operand.get(), snapshot -> list(snapshot, console));
    }

    private int list(Snapshot snapshot, Console console) throws IOException {
        boolean digestsWanted = more.getAsBoolean() && hash.getAsBoolean();
        boolean digests = digestsWanted && snapshot.hashAlgorithm().isPresent();
        if (digestsWanted && !digests) {
            console.complain(PathText.of(snapshot.file()) + ": has no hash table, so there are no digests to show");
        }
        Columns details = digests ? Columns.DETAILS_AND_DIGEST : Columns.DETAILS;
        EntryPrinter printer = paths.printer(snapshot, more.getAsBoolean() ? details : Columns.PATH, console.out());
        // The output starts without waiting for the checksum, and a failure to print does not wait for it either.
        BackgroundWork<Snapshot> checksum = new BackgroundWork<>("cairn-checksum", () -> {
            snapshot.verifyChecksum();
            return snapshot;
        });
        for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
            if (!digests || (entry.hasDigest() && !entry.hasDamagedDigest())) {
                printer.print(entry);
            }
        }
        printer.flush();
        checksum.result();
        boolean unchecked = digests && CompanionFiles.warnIfIgnored(snapshot, console);
        boolean damaged = digests && DigestChecks.warnOfDamaged(snapshot, "they were left out", console);
        return unchecked || damaged ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
    }
}
