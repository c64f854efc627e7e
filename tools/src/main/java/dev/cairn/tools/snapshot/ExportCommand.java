package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.export.ExportFormat;
import dev.cairn.dbfile.export.Exporter;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

public final class ExportCommand extends Subcommand {
    private final Supplier<List<String>> operands = syntax.operands(
            "[DB] FILE",
            "1..2",
            text -> text,
            "The snapshot (default: ./db.ajfs), and the file to write or - for stdout.");
    private final Supplier<Optional<ExportFormat>> format = syntax.option(
            "--format", "NAME", ExportCommand::parseFormat, "csv (the default), json, jsonl, hashdeep or ncdu.");
    private final BooleanSupplier full = syntax.flag("-f --full", "Write absolute paths.");

    public ExportCommand() {
        super(new Syntax("export", "Write a snapshot in a format for other programs.")
                .examples(
                        "cairn export photos.ajfs photos.csv", "cairn export --format ncdu photos.ajfs - | ncdu -f -"));
    }

    @Override
    protected int run(Console console) throws IOException {
        List<String> words = operands.get();
        Path file = words.size() == 2 ? RawArguments.toPath(words.getFirst()) : SnapshotArguments.defaultFile();
        ExportFormat chosen = format.get().orElse(ExportFormat.CSV);
        Exporter exporter = Exporter.of(chosen)
                .absolutePaths(full.getAsBoolean())
                .onOmission((path, omission) -> {
                    // Files with pending digests may number millions, so they share one warning at the end.
                    if (omission == Exporter.Omission.LINE_BREAK) {
                        console.complain(path + ": left out, because the format cannot hold a line break");
                    }
                });
        return MappedSnapshots.read(file, snapshot -> {
            CompanionFiles.warnIfIgnored(snapshot, console);
            CompanionFiles.warnOfSuspects(snapshot, console);
            long omitted = OutputTarget.write(words.getLast(), console, out -> exporter.write(snapshot, out));
            boolean damaged =
                    chosen != ExportFormat.NCDU && DigestChecks.warnOfDamaged(snapshot, "they were left out", console);
            if (omitted == 0) {
                return damaged ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
            }
            DigestChecks.warnOfPending(snapshot, "they were left out", console);
            return ExitStatus.INCOMPLETE;
        });
    }

    private static ExportFormat parseFormat(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "csv" -> ExportFormat.CSV;
            case "json" -> ExportFormat.JSON;
            case "jsonl" -> ExportFormat.JSON_LINES;
            case "hashdeep" -> ExportFormat.HASHDEEP;
            case "ncdu" -> ExportFormat.NCDU;
            default -> throw new IllegalArgumentException("'" + name + "' is not csv, json, jsonl, hashdeep or ncdu");
        };
    }
}
