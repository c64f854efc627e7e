package dev.cairn.dbfile.scan;

import java.io.IOException;

/**
 * Receives what {@link TreeScanner#verifyList} finds, in the order of the list, on the thread that called it. An
 * exception from it ends the work.
 */
public interface ListListener {

    /**
     * Called for each file that is not as listed. A list has no times, so any other content or size is {@link
     * Discrepancy.Kind#CORRUPT}, and only what is no longer a regular file is {@link Discrepancy.Kind#MODIFIED}.
     */
    void discrepancy(Discrepancy discrepancy) throws IOException;

    /**
     * Called for each line that cannot be understood, or whose path leads outside the root.
     *
     * @param number from 1
     */
    void badLine(long number, String reason) throws IOException;
}
