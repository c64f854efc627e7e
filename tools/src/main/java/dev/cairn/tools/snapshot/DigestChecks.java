package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.checks.UnsoundDigests;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.Units;
import java.nio.file.FileSystemException;

/** Tells the user when a snapshot lacks digests that a command needs. */
public final class DigestChecks {
    private DigestChecks() {}

    public static HashAlgorithm requireHashTable(Snapshot snapshot) throws FileSystemException {
        return snapshot.hashAlgorithm()
                .orElseThrow(() ->
                        new FileSystemException(PathText.of(snapshot.file()), null, "the snapshot has no hash table"));
    }

    /** Returns whether any files are still to be hashed, and if so prints a warning that includes the consequence. */
    public static boolean warnOfPending(Snapshot snapshot, String consequence, Console console) {
        return warnOfPending(snapshot, snapshot.countPending(), consequence, console);
    }

    private static boolean warnOfPending(Snapshot snapshot, long pending, String consequence, Console console) {
        if (pending > 0) {
            console.complain(PathText.of(snapshot.file()) + ": files with pending digests: " + pending + "; "
                    + consequence + "; see 'cairn resume'");
        }
        return pending > 0;
    }

    /** Returns whether any digests are damaged, and if so prints a warning that includes the consequence. */
    public static boolean warnOfDamaged(Snapshot snapshot, String consequence, Console console) {
        return warnOfDamaged(snapshot, snapshot.countDamagedDigests(), consequence, console);
    }

    public static boolean warnOfDamaged(Snapshot snapshot, long damaged, String consequence, Console console) {
        if (damaged > 0) {
            console.complain(PathText.of(snapshot.file()) + ": damaged digests: " + damaged + "; " + consequence
                    + "; see 'cairn update'");
        }
        return damaged > 0;
    }

    /** Returns whether pending or damaged digests may hide duplicates, and if so prints a warning. */
    public static boolean warnOfUnfoundDuplicates(Snapshot snapshot, Console console) {
        if (snapshot.hashAlgorithm().isEmpty()) {
            return false;
        }
        boolean pending = warnOfPending(snapshot, "duplicates among them were not found", console);
        boolean damaged = warnOfDamaged(snapshot, "duplicates among their files were not found", console);
        return pending || damaged;
    }

    /** Returns whether a search by digest may have missed files, and if so prints a warning. */
    public static boolean warnOfUnsearched(Snapshot snapshot, int digits, Console console) {
        if (snapshot.hashAlgorithm().isEmpty()) {
            console.complain(PathText.of(snapshot.file()) + ": the snapshot has no hash table; it was not searched");
            return true;
        }
        int storedDigits = 2 * snapshot.hashAlgorithm().orElseThrow().digestBytes();
        if (digits > storedDigits) {
            console.complain(PathText.of(snapshot.file()) + ": its digests have " + storedDigits + " digits, so one of "
                    + digits + " is of another algorithm; it was not searched");
            return true;
        }
        UnsoundDigests known = UnsoundDigests.fromIndex(snapshot).orElse(null);
        boolean unchecked = known == null && CompanionFiles.warnIfIgnored(snapshot, console);
        long pendingCount = known == null ? snapshot.countPending() : known.pending();
        long damagedCount = known == null ? snapshot.countDamagedDigests() : known.damaged();
        boolean pending = warnOfPending(snapshot, pendingCount, "they were not searched", console);
        boolean damaged = warnOfDamaged(snapshot, damagedCount, "they were not searched", console);
        return unchecked || pending || damaged;
    }

    /** Returns whether the digests that a search printed could not be checked, and if so prints a warning. */
    public static boolean warnOfUnchecked(Snapshot snapshot, Console console) {
        return snapshot.hashAlgorithm().isPresent()
                && UnsoundDigests.fromIndex(snapshot).isEmpty()
                && CompanionFiles.warnIfIgnored(snapshot, console);
    }

    /** Says that pending or damaged digests kept some files of two snapshots from being compared. */
    public static void warnOfUndecided(long count, Snapshot left, Snapshot right, Console console) {
        boolean leftIsDamaged = warnOfDamaged(left, "they count as pending", console);
        boolean rightIsDamaged = warnOfDamaged(right, "they count as pending", console);
        // Resuming would not help with damaged digests, since it fills in only pending ones.
        String advice = leftIsDamaged || rightIsDamaged ? "" : "; see 'cairn resume'";
        console.complain(
                "pending digests kept " + Units.count(count, "file", "files") + " from being compared" + advice);
    }
}
