package dev.cairn.dbfile.scan;

import java.io.InterruptedIOException;

/**
 * A scan was {@linkplain TreeScanner#cancel cancelled}, or its thread was interrupted. After an interrupt, the thread's
 * interrupt status is still set.
 */
public final class ScanCancelledException extends InterruptedIOException {
    private static final long serialVersionUID = 1;

    ScanCancelledException() {
        super("the scan was cancelled");
    }
}
