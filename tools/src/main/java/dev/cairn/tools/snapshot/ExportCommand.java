package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.export.ExportFormat;
import dev.cairn.dbfile.export.Exporter;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.StreamKind;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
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
            long omitted = write(exporter, snapshot, words.getLast(), console);
            boolean damaged =
                    chosen != ExportFormat.NCDU && DigestChecks.warnOfDamaged(snapshot, "they were left out", console);
            if (omitted == 0) {
                return damaged ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
            }
            DigestChecks.warnOfPending(snapshot, "they were left out", console);
            return ExitStatus.INCOMPLETE;
        });
    }

    /** A terminal gets escapes under any name, and stdout's reader may leave early under any name. */
    private static long write(Exporter exporter, Snapshot snapshot, String target, Console console) throws IOException {
        if (target.equals("-")) {
            return exporter.write(snapshot, console.out().escapingOnTerminal());
        }
        Path file = RawArguments.toPath(target);
        StreamKind kind = StreamKind.ofTarget(file);
        if (kind != StreamKind.OTHER && isStdout(file)) {
            return exporter.write(snapshot, console.out().escapingOnTerminal());
        }
        if (kind == StreamKind.TERMINAL) {
            try (FileChannel terminal = FileChannel.open(file, StandardOpenOption.WRITE)) {
                return exporter.write(snapshot, new Output(terminal, kind, target).escapingOnTerminal());
            }
        }
        return exporter.write(snapshot, file);
    }

    private static boolean isStdout(Path file) throws IOException {
        Path stdout = Path.of("/dev/fd/1");
        return Files.exists(stdout) && Files.isSameFile(file, stdout);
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
