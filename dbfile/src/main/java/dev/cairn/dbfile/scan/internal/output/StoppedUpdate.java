package dev.cairn.dbfile.scan.internal.output;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;

/** An update that did not finish, as described by its {@link DigestJournal}. */
public record StoppedUpdate(Path journal, Instant lastWritten, boolean wasRehash) {
    /** Long enough for a rehash that gets only the weekends, with a day to spare. */
    private static final Duration LONGEST_PAUSE = Duration.ofDays(8);

    /** A rehash is to show what the disk holds now, so it must not reuse digests from long ago. */
    public boolean isTooOldForRehash() {
        return lastWritten.isBefore(Instant.now().minus(LONGEST_PAUSE));
    }
}
