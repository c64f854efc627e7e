package dev.cairn.tools.snapshot.query;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.export.ExportFile;
import dev.cairn.dbfile.export.ExportFormat;
import dev.cairn.dbfile.export.Exporter;
import dev.cairn.dbfile.query.Suspects;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.UsageException;
import dev.cairn.tools.parquet.Dataset;
import dev.cairn.tools.parquet.ParquetFiles;
import dev.cairn.tools.snapshot.CompanionFiles;
import dev.cairn.tools.snapshot.DigestChecks;
import dev.cairn.tools.snapshot.MappedSnapshots;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

public final class ExportCommand extends Subcommand {
    private static final String FORMATS = "json, jsonl, parquet, hashdeep, sha1sum, sha256sum, sha512sum or ncdu";

    private final Supplier<List<String>> operands = syntax.operands(
            "[DB] FILE",
            "0..2",
            text -> text,
            "The snapshot (default: ./db.ajfs), and the file to write or - for stdout. With --dataset there is no FILE.");
    private final Supplier<Optional<Format>> format =
            syntax.option("--format", "NAME", ExportCommand::parseFormat, "csv (the default), " + FORMATS + ".");
    private final BooleanSupplier full = syntax.flag("-f --full", "Write absolute paths.");
    private final Supplier<Optional<Path>> dataset = syntax.option(
            "--dataset",
            "DIR",
            text -> RawArguments.toPath(Dataset.requireLocal(text)),
            "Write Parquet under DIR/disk=NAME/date=YYYY-MM-DD/.");
    private final Supplier<Optional<String>> diskDirectory =
            syntax.option("--disk", "NAME", Dataset::directoryOf, "The name of this disk in the dataset.");

    private enum Format {
        CSV(ExportFormat.CSV),
        JSON(ExportFormat.JSON),
        JSONL(ExportFormat.JSON_LINES),
        HASHDEEP(ExportFormat.HASHDEEP),
        SHA1SUM(ExportFormat.SHA1SUM),
        SHA256SUM(ExportFormat.SHA256SUM),
        SHA512SUM(ExportFormat.SHA512SUM),
        NCDU(ExportFormat.NCDU),
        PARQUET(null);

        /** Null for Parquet, which the library does not write. */
        final @Nullable ExportFormat ofLibrary;

        Format(@Nullable ExportFormat ofLibrary) {
            this.ofLibrary = ofLibrary;
        }
    }

    private interface Target {
        long write(Snapshot snapshot, ExportFile.Content<Long> content) throws IOException;
    }

    public ExportCommand() {
        super(new Syntax("export", "Write a snapshot in a format for other programs.")
                .examples(
                        "cairn export photos.ajfs photos.csv",
                        "cairn export --format ncdu photos.ajfs - | ncdu -f -",
                        "cairn export --format sha256sum photos.ajfs SHA256SUMS",
                        "cairn export --format parquet --dataset /srv/fleet --disk rack1-sda disk.ajfs"));
    }

    @Override
    protected int run(Console console) throws IOException {
        List<String> words = operands.get();
        if (dataset.get().isPresent() != diskDirectory.get().isPresent()) {
            throw new UsageException("--dataset and --disk go together");
        }
        if (dataset.get().isPresent()) {
            if (words.size() > 1 || format.get().orElse(Format.PARQUET) != Format.PARQUET) {
                throw new UsageException("--dataset takes no FILE, and no format but parquet");
            }
            return export(words, Format.PARQUET, this::writeToDataset, console);
        }
        if (words.isEmpty()) {
            throw new UsageException("expected [DB] FILE");
        }
        Format chosen = format.get().orElse(Format.CSV);
        if (chosen == Format.PARQUET && OutputTarget.isTerminal(words.getLast(), console)) {
            throw new UsageException("Parquet is not text, and cannot go to a terminal");
        }
        Target target = (_, content) -> OutputTarget.write(words.getLast(), console, content);
        return export(words.subList(0, words.size() - 1), chosen, target, console);
    }

    private long writeToDataset(Snapshot snapshot, ExportFile.Content<Long> content) throws IOException {
        Path file = Dataset.fileIn(
                dataset.get().orElseThrow(),
                diskDirectory.get().orElseThrow(),
                snapshot.origin().created());
        Dataset.requireNoLaterExport(file, snapshot.origin().created());
        Files.createDirectories(Objects.requireNonNull(file.getParent()));
        return ExportFile.write(file, content);
    }

    private int export(List<String> named, Format chosen, Target target, Console console) throws IOException {
        Path file = named.isEmpty() ? SnapshotArguments.defaultFile() : RawArguments.toPath(named.getFirst());
        return MappedSnapshots.read(file, snapshot -> {
            boolean lost = CompanionFiles.warnIfIgnored(snapshot, console);
            CompanionFiles.warnOfSuspects(snapshot, console);
            CompanionFiles.warnOfUnseen(snapshot, console);
            long omitted = target.write(snapshot, out -> write(snapshot, chosen, out, console));
            boolean damaged =
                    chosen != Format.NCDU && DigestChecks.warnOfDamaged(snapshot, "they were left out", console);
            boolean unsure = chosen == Format.PARQUET && warnOfUnsureCopies(snapshot, console);
            if (omitted == 0) {
                return damaged || unsure || lost ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
            }
            DigestChecks.warnOfPending(snapshot, "they were left out", console);
            return ExitStatus.INCOMPLETE;
        });
    }

    /** Returns whether a Parquet export cannot say exactly which files are in doubt, and if so prints a warning. */
    private static boolean warnOfUnsureCopies(Snapshot snapshot, Console console) throws IOException {
        String name = PathText.of(snapshot.file());
        if (snapshot.companionProblem().isPresent()) {
            console.complain(name + ": without its companion, any file may be suspect or unseen, so the export counts"
                    + " none as a copy; see 'cairn update'");
            return true;
        }
        if (Suspects.countUnconfirmed(snapshot) > 0) {
            console.complain(
                    name + ": the export counts the files that could not be read as copies; update again first");
            return true;
        }
        return false;
    }

    /** Returns how many files were left out. */
    private long write(Snapshot snapshot, Format chosen, OutputStream out, Console console) throws IOException {
        if (chosen.ofLibrary == null) {
            ParquetFiles.load().write(snapshot, full.getAsBoolean(), out);
            return 0;
        }
        return Exporter.of(chosen.ofLibrary)
                .absolutePaths(full.getAsBoolean())
                .onOmission((path, omission) -> {
                    // Pending and damaged digests may number millions, so each kind gets one warning at the end.
                    if (omission == Exporter.Omission.LINE_BREAK) {
                        console.complain(path + ": left out, because the format cannot hold a line break");
                    }
                })
                .write(snapshot, out);
    }

    private static Format parseFormat(String name) {
        try {
            return Format.valueOf(name.toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException unknown) {
            throw new IllegalArgumentException("'" + name + "' is not csv, " + FORMATS, unknown);
        }
    }
}
