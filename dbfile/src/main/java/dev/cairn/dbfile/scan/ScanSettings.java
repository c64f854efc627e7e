package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.HashAlgorithm;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** The settings that a {@link TreeScanner.Builder} collected. */
record ScanSettings(
        @Nullable HashAlgorithm algorithm,
        ScanFilter filter,
        boolean oneFileSystem,
        int threads,
        ZoneId zone,
        ScanListener listener) {}
