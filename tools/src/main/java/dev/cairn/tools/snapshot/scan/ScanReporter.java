package dev.cairn.tools.snapshot.scan;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.scan.Notice;
import dev.cairn.dbfile.scan.Progress;
import dev.cairn.dbfile.scan.ScanListener;
import dev.cairn.dbfile.scan.ScanResult;
import dev.cairn.dbfile.scan.Skipped;
import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.dbfile.scan.UpdateSummary;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ErrorReport;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Interruption;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.Units;
import dev.cairn.tools.snapshot.CompanionFiles;
import dev.cairn.tools.snapshot.MappedSnapshots;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tells the user how a scan goes, on stderr: progress, what was skipped, and a summary. */
public final class ScanReporter implements ScanListener {
    private static final long SECOND_NANOS = 1_000_000_000;

    private final Console console;
    private final boolean showProgress;
    private final long startNanos = System.nanoTime();
    private final Map<BytePath, String> missingDisks = new LinkedHashMap<>();
    private Progress.@Nullable Phase phase;
    private long phaseStartNanos;
    private long lastShownNanos;
    private boolean failures;

    /** The file that is about to be named as suspect for the only time, which its line must say. */
    private @Nullable BytePath withDamagedDigest;

    public ScanReporter(Console console, boolean progressAskedFor) {
        this.console = console;
        this.showProgress = progressAskedFor || console.isErrTerminal();
    }

    public boolean hasFailures() {
        return failures;
    }

    /** The root or mount point of each disk that a verification takes for absent or wrong, with the reason. */
    Map<BytePath, String> missingDisks() {
        return missingDisks;
    }

    boolean hasStartedHashing() {
        return phase == Progress.Phase.HASHING;
    }

    @Override
    public void progress(Progress progress) {
        long now = System.nanoTime();
        boolean newPhase = progress.phase() != phase;
        if (newPhase) {
            phase = progress.phase();
            phaseStartNanos = now;
        }
        // Only a terminal overwrites the last line, so anything else gets one line a second.
        if (showProgress && (newPhase || console.isErrTerminal() || now - lastShownNanos >= SECOND_NANOS)) {
            lastShownNanos = now;
            console.status(describe(progress, now - phaseStartNanos));
        }
    }

    static String describe(Progress progress, long elapsedNanos) {
        double seconds = Math.max(1, elapsedNanos) / 1e9;
        if (progress.phase() == Progress.Phase.WALKING) {
            return "Walking: " + Units.count(progress.count(), "entry", "entries") + ", " + Units.size(progress.bytes())
                    + ", " + (long) (progress.count() / seconds) + " entries/s";
        }
        if (progress.totalCount() == 0) {
            return "Hashing: " + Units.count(progress.count(), "file", "files") + ", " + Units.size(progress.bytes());
        }
        String line = "Hashing: " + progress.count() + "/" + progress.totalCount() + " files, "
                + Units.size(progress.bytes()) + " of " + Units.size(progress.totalBytes());
        if (progress.bytes() == 0) {
            return line;
        }
        double rate = progress.bytes() / seconds;
        double secondsLeft = Math.clamp((progress.totalBytes() - progress.bytes()) / rate, 0, 1e9);
        return line + ", " + Units.size((long) rate) + "/s, " + Units.duration((long) (secondsLeft * 1e9)) + " left";
    }

    @Override
    public void skipped(Skipped skipped) {
        failures |= skipped.reason() != Skipped.Reason.VANISHED;
        String why = switch (skipped.reason()) {
            case VANISHED -> "vanished";
            case CHANGED -> "changed since it was listed, so it was not hashed";
            case UNREADABLE -> skipped.cause().map(ErrorReport::reason).orElse("unreadable");
            case DISK_MISSING -> skipped.evidence().orElseThrow();
            case DIRECTORY_LOST -> "vanished during the update";
        };
        console.complain(skipped.path() + ": " + why);
    }

    @Override
    public void suspect(BytePath path) {
        String advice = Objects.equals(path, withDamagedDigest)
                ? ", and its recorded digest was damaged; check it now, since later updates will take it as it is"
                : "; restore it, or update with --accept";
        console.complain(path + ": suspect: its content changed under the same time" + advice);
    }

    @Override
    public void diskMissing(BytePath top, String reason) {
        missingDisks.put(top, reason);
    }

    @Override
    public void notice(Notice notice) {
        switch (notice) {
            case Notice.CompanionIgnored(IOException cause) -> CompanionFiles.warnOfIgnored(cause, console);
            case Notice.CompanionNotWritten(IOException cause) ->
                console.complain("no companion file written: " + ErrorReport.describe(cause));
            case Notice.IndexNotWritten(IOException cause) ->
                console.complain("no index written: " + ErrorReport.describe(cause));
            case Notice.FiltersDropped() ->
                console.complain(
                        "the snapshot was taken with filters, and this update has none; --keep-filters uses them again");
            case Notice.SuspectForgotten forgotten -> suspectForgotten(forgotten.path(), forgotten.reason());
            case Notice.RehashContinued(Path file) ->
                console.complain("finishing a stopped --rehash; to give that up, delete " + PathText.of(file));
            case Notice.ProgressReused(long count, Instant stopped) ->
                console.complain(
                        "reusing " + Units.count(count, "digest", "digests") + " from " + updateStoppedAt(stopped));
            case Notice.ProgressExpired(Instant stopped) ->
                console.complain(
                        "reading every file, since the digests of " + updateStoppedAt(stopped) + " are too old");
        }
    }

    private void suspectForgotten(BytePath path, Notice.SuspectForgotten.Reason reason) {
        switch (reason) {
            case ACCEPTED -> console.note(path + ": accepted, though its content changed under the same time");
            case GONE ->
                console.complain(path + ": was suspect, and is gone; if it comes back, it will be taken as it is");
            case LEFT_OUT ->
                console.complain(path
                        + ": was suspect, and is now left out; if it is recorded again, it will be taken as it is");
            case SNAPSHOT_REPLACED ->
                console.complain(
                        path + ": is suspect in the snapshot that is being replaced; the new one takes it as it is");
            case DIGEST_DAMAGED -> withDamagedDigest = path;
        }
    }

    private static String updateStoppedAt(Instant time) {
        return "the update stopped on "
                + DateTimeFormatter.ofPattern("uuuu-MM-dd 'at' HH:mm").format(time.atZone(ZoneId.systemDefault()));
    }

    /** Runs a scan that writes a file, cancels it on Ctrl-C, and returns what {@link #finish} does. */
    int run(
            TreeScanner scanner,
            Path file,
            Supplier<String> stateAfterCancel,
            ThrowingSupplier<ScanResult, IOException> scan)
            throws IOException {
        ThrowingSupplier<Integer, IOException> work = () -> finish(PathText.of(file), scan.get());
        return Interruption.runCancellable(
                scanner::cancel, console, stateAfterCancel, () -> MappedSnapshots.reportingFaults(List.of(file), work));
    }

    /** Prints the summary line, and returns the exit status. */
    int finish(String subject, ScanResult result) {
        StringBuilder line = new StringBuilder(subject).append(": ");
        line.append(Units.count(result.entryCount(), "entry", "entries")).append(", ");
        line.append(Units.count(result.fileCount(), "file", "files")).append(", ");
        line.append(Units.size(result.totalBytes()));
        if (hasStartedHashing()) {
            line.append("; hashed ").append(Units.count(result.hashedCount(), "file", "files"));
            line.append(", ").append(Units.size(result.hashedBytes()));
        }
        if (result.vanishedCount() > 0) {
            line.append("; ").append(result.vanishedCount()).append(" vanished");
        }
        if (result.failedCount() > 0) {
            line.append("; ").append(result.failedCount()).append(" could not be read");
        }
        if (result.changes().isPresent()) {
            line.append("; ").append(describe(result.changes().get()));
        }
        console.note(line + "; " + Units.duration(System.nanoTime() - startNanos));
        return result.isComplete() ? ExitStatus.DONE : ExitStatus.INCOMPLETE;
    }

    private static String describe(UpdateSummary changes) {
        return changes.addedCount() + " added, " + changes.removedCount() + " removed, " + changes.changedCount()
                + " changed, " + changes.movedCount() + " moved"
                + (changes.suspectCount() > 0 ? ", " + changes.suspectCount() + " suspect" : "")
                + (changes.keptCount() > 0 ? ", " + changes.keptCount() + " kept unseen (--force drops them)" : "");
    }
}
