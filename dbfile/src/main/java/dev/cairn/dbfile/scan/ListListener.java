package dev.cairn.dbfile.scan;

import java.io.IOException;

/** Receives what {@link TreeScanner#verifyList} finds, in order, on its caller's thread. An exception ends the work. */
public interface ListListener {

    /**
     * Called for each file that is not as listed. A list has no times, so any other content or size is {@link
     * Discrepancy.Kind#CORRUPT}, and only what is no longer a regular file is {@link Discrepancy.Kind#MODIFIED}.
     */
    void discrepancy(Discrepancy discrepancy) throws IOException;

    /** Called for each line, numbered from 1, that cannot be understood or whose path leads outside the root. */
    void badLine(long number, String reason) throws IOException;
}
