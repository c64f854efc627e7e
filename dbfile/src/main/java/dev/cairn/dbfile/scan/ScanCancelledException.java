package dev.cairn.dbfile.scan;

import java.io.InterruptedIOException;

/** A scan was {@linkplain TreeScanner#cancel cancelled}, or its thread was interrupted and still has that status. */
public final class ScanCancelledException extends InterruptedIOException {
    private static final long serialVersionUID = 1;

    ScanCancelledException() {
        super("the scan was cancelled");
    }
}
