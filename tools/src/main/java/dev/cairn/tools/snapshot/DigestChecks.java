package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.PathText;
import java.nio.file.FileSystemException;

/** Tells the user when a snapshot lacks digests that a command needs. */
final class DigestChecks {
    private DigestChecks() {}

    static HashAlgorithm requireHashTable(Snapshot snapshot) throws FileSystemException {
        return snapshot.hashAlgorithm()
                .orElseThrow(() ->
                        new FileSystemException(PathText.of(snapshot.file()), null, "the snapshot has no hash table"));
    }

    /** Returns whether any files are still to be hashed, and if so prints a warning that includes the consequence. */
    static boolean warnOfPending(Snapshot snapshot, String consequence, Console console) {
        long pending = snapshot.countPending();
        if (pending > 0) {
            console.complain(PathText.of(snapshot.file()) + ": files with pending digests: " + pending + "; "
                    + consequence + "; see 'cairn resume'");
        }
        return pending > 0;
    }
}
