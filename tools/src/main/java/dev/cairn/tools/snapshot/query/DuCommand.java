package dev.cairn.tools.snapshot.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.DiskUsage;
import dev.cairn.dbfile.query.Grouping;
import dev.cairn.dbfile.query.Share;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.UsageException;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

public final class DuCommand extends Subcommand {
    private final Supplier<List<String>> operands = SnapshotAndSubpath.declare(syntax);
    private final Supplier<Optional<Long>> depth = syntax.option(
            "-d --depth",
            "N",
            Syntax.number(0, Integer.MAX_VALUE),
            "Go N levels down (default: 1); 0 gives the total.");
    private final Supplier<Optional<Long>> top =
            syntax.option("--top", "N", Syntax.number(0, Long.MAX_VALUE), "Print at most N lines.");
    private final Supplier<Optional<Grouping>> grouping =
            syntax.option("--by", "WHAT", DuCommand::parseGrouping, "Group files by extension, owner or age.");
    private final UsageOptions options = new UsageOptions(syntax);
    private final BooleanSupplier bytes = syntax.flag("--bytes", "Print sizes as numbers of bytes.");
    private final BooleanSupplier nul = syntax.flag("-0", "End each line with NUL, for names that hold newlines.");
    private final BooleanSupplier json = syntax.flag("--json", "Print JSON.");

    public DuCommand() {
        super(new Syntax(
                        "du",
                        "Show what takes the space, or what has grown, the greatest first.",
                        "It counts space on disk, and a file with several names once.")
                .examples(
                        "cairn du --depth 2 --top 20 disk.ajfs",
                        "cairn du --by extension disk.ajfs home/photos",
                        "cairn du --since january.ajfs february.ajfs"));
    }

    private static Grouping parseGrouping(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "extension" -> Grouping.EXTENSION;
            case "owner" -> Grouping.OWNER;
            case "age" -> Grouping.AGE;
            default -> throw new IllegalArgumentException("'" + name + "' is not extension, owner or age");
        };
    }

    @Override
    protected int run(Console console) throws IOException {
        Grouping by = grouping.get().orElse(null);
        if (by != null && depth.get().isPresent()) {
            throw new UsageException("--by groups the files at every depth, so it cannot go with --depth");
        }
        UsagePrinter.Query query = new UsagePrinter.Query(
                by, depth.get().orElse(1L).intValue(), top.get().orElse(Long.MAX_VALUE));
        SnapshotAndSubpath where = SnapshotAndSubpath.of(operands.get());
        return options.read(
                where.file(),
                console,
                (snapshot, earlier) -> print(snapshot, earlier, where.subpath(), query, console));
    }

    private int print(
            Snapshot snapshot, @Nullable Snapshot earlier, String subpath, UsagePrinter.Query query, Console console)
            throws IOException {
        if (query.grouping() == Grouping.OWNER) {
            requireOwners(snapshot);
            requireOwners(earlier == null ? snapshot : earlier);
        }
        BytePath path = SnapshotArguments.subpath(snapshot, subpath);
        if (earlier != null && !snapshot.subtree(path).next()) {
            path = SnapshotArguments.subpath(earlier, subpath);
        }
        try (DiskUsage usage = options.builder(snapshot, earlier).under(path).measure()) {
            Share total = usage.total().orElse(null);
            if (total == null) {
                console.complain(subpath + ": not in " + PathText.of(snapshot.file()));
                return ExitStatus.FAILED;
            }
            UsageOptions.caveats(usage, snapshot, earlier).forEach(console::complain);
            UsagePrinter printer = new UsagePrinter(usage, total, query, earlier != null, console.out());
            if (json.getAsBoolean()) {
                printer.printJson(snapshot.origin().root());
            } else {
                printer.printLines(bytes.getAsBoolean(), nul.getAsBoolean() ? '\0' : '\n');
            }
        }
        return ExitStatus.DONE;
    }

    private static void requireOwners(Snapshot snapshot) {
        if (snapshot.companion().isEmpty()) {
            throw new IllegalArgumentException(
                    PathText.of(snapshot.file()) + ": owners are not known without a companion file");
        }
    }
}
