package dev.cairn.tools.snapshot.query;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.DiskUsage;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.report.ReportData;
import dev.cairn.tools.report.ReportPage;
import dev.cairn.tools.snapshot.DigestChecks;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

public final class ReportCommand extends Subcommand {
    private final Supplier<List<String>> operands = syntax.operands(
            "[DB] FILE",
            "1..2",
            text -> text,
            "The snapshot (default: ./db.ajfs), and the page to write or - for stdout.");
    private final UsageOptions options = new UsageOptions(syntax);

    public ReportCommand() {
        super(new Syntax(
                        "report",
                        "Write a web page that shows where the space went.",
                        "The page is one file of at most 5 MB, which needs no network and can be mailed.")
                .examples(
                        "cairn report disk.ajfs disk.html",
                        "cairn report --since january.ajfs february.ajfs growth.html"));
    }

    @Override
    protected int run(Console console) throws IOException {
        List<String> words = operands.get();
        Path file = words.size() == 2 ? RawArguments.toPath(words.getFirst()) : SnapshotArguments.defaultFile();
        // The target is opened first, so that one that cannot be written is refused before the work.
        return options.read(
                file,
                console,
                (snapshot, earlier) ->
                        OutputTarget.write(words.getLast(), console, out -> write(snapshot, earlier, out, console)));
    }

    private int write(Snapshot snapshot, @Nullable Snapshot earlier, OutputStream out, Console console)
            throws IOException {
        try (ReportData data = new ReportData(snapshot)) {
            Set<String> caveats = new LinkedHashSet<>();
            try (DiskUsage usage = options.builder(snapshot, null).measure()) {
                data.addUsage(usage);
                caveats.addAll(UsageOptions.caveats(usage, snapshot, null));
            }
            if (earlier != null) {
                try (DiskUsage growth = options.builder(snapshot, earlier).measure()) {
                    data.addGrowth(growth, earlier);
                    caveats.addAll(UsageOptions.caveats(growth, snapshot, earlier));
                }
            }
            caveats.forEach(console::complain);
            boolean lacksDigests = DigestChecks.warnOfUnfoundDuplicates(snapshot, console);
            ReportPage.write(data.finish(caveats, lacksDigests), out);
            return lacksDigests ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
        }
    }
}
