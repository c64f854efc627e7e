package dev.cairn.tools.snapshot.maintain;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.HeaderRepair;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.snapshot.MappedSnapshots;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

public final class FixCommand extends Subcommand {
    private final Supplier<Path> operand = SnapshotArguments.operand(syntax);
    private final BooleanSupplier dryRun =
            syntax.flag("--dry-run", "Only show what would change, and exit 1 if anything would.");
    private final Supplier<Optional<String>> restore =
            syntax.option("--restore", "FILE", text -> text, "Put back the header that was saved in FILE.");
    private final BooleanSupplier yes = syntax.flag("--yes", "Do not ask first.");

    public FixCommand() {
        super(new Syntax(
                        "fix",
                        "Rebuild a snapshot's header from the rest of the file.",
                        "It saves the old header as NAME.bak in the working directory, and refuses a damaged body.")
                .examples("cairn fix --dry-run photos.ajfs", "cairn fix --restore photos.ajfs.bak photos.ajfs"));
    }

    @Override
    protected int run(Console console) throws IOException {
        Path file = operand.get();
        console.out().goOnWithoutReader();
        return MappedSnapshots.reportingFaults(List.of(file), () -> fix(file, console));
    }

    private int fix(Path file, Console console) throws IOException {
        Optional<Path> saved = restore.get().flatMap(RawArguments::toPathUnlessEmpty);
        HeaderRepair repair = saved.isPresent() ? HeaderRepair.restore(file, saved.get()) : HeaderRepair.rebuild(file);
        Output out = console.out();
        if (repair.corrections().isEmpty()) {
            out.path(BytePath.of(file)).line(": nothing to fix");
            return ExitStatus.DONE;
        }
        for (HeaderRepair.Correction correction : repair.corrections()) {
            out.line(correction.field() + ": " + Long.toUnsignedString(correction.found()) + " -> "
                    + Long.toUnsignedString(correction.wanted()));
        }
        out.flush();
        if (dryRun.getAsBoolean() || !(yes.getAsBoolean() || console.confirm("Rewrite the header?"))) {
            console.complain(PathText.of(file) + ": the header was left as it is");
            return ExitStatus.FAILED;
        }
        Path backup = RawArguments.toPath(BytePath.of(file).name() + (saved.isEmpty() ? ".bak" : ".before-restore"));
        if (saved.isEmpty() || !Files.exists(backup) || !Files.isSameFile(backup, saved.get())) {
            repair.saveCurrent(backup);
            out.text("Saved the old header as ").path(BytePath.of(backup)).line();
        }
        repair.apply();
        out.path(BytePath.of(file)).line(saved.isPresent() ? ": header restored" : ": header rebuilt");
        return ExitStatus.DONE;
    }
}
