package dev.cairn.dbfile.scan.internal.output;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;

/** An update that did not finish, as its {@link DigestJournal} tells of it. */
public record StoppedUpdate(Path journal, Instant lastWritten, boolean wasRehash) {
    /** Long enough for a rehash that gets only the weekends, with a day to spare. */
    private static final Duration LONGEST_PAUSE = Duration.ofDays(8);

    /** A rehash says what the disk holds now, which a digest from long ago does not show. */
    public boolean isTooOldForRehash() {
        return lastWritten.isBefore(Instant.now().minus(LONGEST_PAUSE));
    }
}
