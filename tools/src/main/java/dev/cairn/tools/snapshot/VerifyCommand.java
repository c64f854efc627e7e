package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.scan.Discrepancy;
import dev.cairn.dbfile.scan.Discrepancy.Kind;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ErrorReport;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

public final class VerifyCommand extends Subcommand {
    private final Supplier<List<Path>> operands = syntax.operands(
            "[DB] [ROOT]",
            "0..2",
            RawArguments::toPath,
            "The snapshot (default: ./db.ajfs), and where its tree is now (default: where it was).");
    private final ScannerOptions scanning = new ScannerOptions(syntax);
    private final Map<Kind, Long> counts = new EnumMap<>(Kind.class);

    public VerifyCommand() {
        super(new Syntax(
                        "verify",
                        "Hash the files again, and report the corrupt, the modified and the missing.",
                        "A corrupt file has its old size and time, and another digest. Any of those makes the exit 1.")
                .examples("cairn verify photos.ajfs", "cairn verify photos.ajfs /mnt/backup/Pictures"));
    }

    @Override
    protected int run(Console console) throws IOException {
        List<Path> paths = operands.get();
        boolean hasRoot = paths.size() == 2 || (paths.size() == 1 && Files.isDirectory(paths.getFirst()));
        Path file = paths.size() > (hasRoot ? 1 : 0) ? paths.getFirst() : SnapshotArguments.defaultFile();
        return MappedSnapshots.read(
                file,
                snapshot -> verify(
                        snapshot,
                        hasRoot ? paths.getLast() : snapshot.origin().root().toPath(),
                        console));
    }

    private int verify(Snapshot snapshot, Path root, Console console) throws IOException {
        long read = scanning.scanner(scanning.reporter(console))
                .build()
                .verify(snapshot, root, found -> print(found, console));
        boolean anyPending = DigestChecks.warnOfPending(snapshot, "they were not read", console);
        StringBuilder summary = new StringBuilder(PathText.of(snapshot.file()));
        summary.append(": ").append(read - count(Kind.CORRUPT)).append(" intact");
        for (Kind kind : Kind.values()) {
            summary.append(", ").append(count(kind)).append(' ').append(label(kind));
        }
        console.note(summary.toString());
        if (count(Kind.CORRUPT) > 0) {
            return ExitStatus.FAILED;
        }
        return anyPending || count(Kind.UNREADABLE) > 0 ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
    }

    private boolean print(Discrepancy found, Console console) throws IOException {
        counts.merge(found.kind(), 1L, Long::sum);
        if (found.kind() == Kind.UNREADABLE) {
            console.complain(
                    found.path() + ": " + found.cause().map(ErrorReport::reason).orElse("unreadable"));
        } else {
            console.clearStatus();
            console.out()
                    .text(label(found.kind()) + ": ")
                    .path(found.path())
                    .line()
                    .flush();
        }
        return true;
    }

    @Override
    protected int statusOnClosedPipe() {
        return count(Kind.CORRUPT) > 0 ? ExitStatus.FAILED : ExitStatus.INCOMPLETE;
    }

    private long count(Kind kind) {
        return counts.getOrDefault(kind, 0L);
    }

    private static String label(Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT);
    }
}
