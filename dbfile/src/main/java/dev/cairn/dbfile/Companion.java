package dev.cairn.dbfile;

import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.companion.ScanDescription;
import java.nio.file.Path;
import java.util.List;

/**
 * What the file {@code NAME.meta} beside a snapshot says of the scan as a whole. What it says of each entry is in
 * {@link EntryDetails}. A {@code Companion} is a copy, and stays valid after the snapshot is closed.
 */
public final class Companion {
    private final Path file;
    private final ScanDescription description;

    Companion(CompanionFile source) {
        this.file = source.file().path();
        this.description = source.description();
    }

    /** Where the companion is. */
    public Path file() {
        return file;
    }

    /** The include rules of the scan's {@linkplain dev.cairn.dbfile.scan.ScanFilter#ofRules filter}. */
    public List<String> includes() {
        return description.includes();
    }

    /** The exclude rules of the scan's filter. */
    public List<String> excludes() {
        return description.excludes();
    }

    /** Whether the scan's filter was a program's own code, which cannot be stored. */
    public boolean hasCustomFilter() {
        return description.customFilter();
    }

    /** Whether the scan recorded mount points without entering them. */
    public boolean oneFileSystem() {
        return description.oneFileSystem();
    }

    /** Whether the scan was told to leave anything out, by a filter or by staying on one file system. */
    public boolean isFiltered() {
        return !includes().isEmpty() || !excludes().isEmpty() || hasCustomFilter() || oneFileSystem();
    }

    /** The entries below the root at which something was mounted, in walk order. */
    public List<BytePath> mountPoints() {
        return description.mountPoints().stream().map(BytePath::of).toList();
    }
}
