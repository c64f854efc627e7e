package dev.cairn.dbfile.scan.internal.walk;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.companion.ScanDescription;
import java.util.List;

/** Which part of a tree a scan is to record. With {@code skipsVirtual} it stays out of /proc and its like. */
public record WalkScope(PathFilter filter, boolean oneFileSystem, boolean skipsVirtual) {
    public static final WalkScope EVERYTHING = new WalkScope(PathFilter.ALL, false, false);

    /** Throws {@link IllegalArgumentException} if the snapshot does not say what its scope was. */
    public static WalkScope of(Snapshot snapshot) {
        CompanionFile companion = snapshot.inner().companion();
        if (companion == null || companion.description().customFilter()) {
            String reason = companion == null ? "it has no companion file" : "its filter was a program's own";
            throw new IllegalArgumentException(snapshot.file() + ": its filters are not known, because " + reason);
        }
        ScanDescription stored = companion.description();
        return new WalkScope(
                PathRules.of(stored.includes(), stored.excludes()), stored.oneFileSystem(), stored.skipsVirtual());
    }

    public static boolean isKnownFor(Snapshot snapshot) {
        return snapshot.companion().filter(stored -> !stored.hasCustomFilter()).isPresent();
    }

    public boolean isFiltered() {
        return !filter.equals(PathFilter.ALL) || oneFileSystem;
    }

    /** Whether the filter accepts a path and every directory above it. */
    public boolean reaches(BytePath path, boolean directory) {
        return filter.equals(PathFilter.ALL)
                || (filter.accepts(path, directory)
                        && path.ancestors().stream().allMatch(above -> filter.accepts(above, true)));
    }

    /** What the companion stores of this scope. The walk adds the mounts. */
    public ScanDescription describe() {
        List<String> includes = filter instanceof PathRules rules ? rules.includes() : List.of();
        List<String> excludes = filter instanceof PathRules rules ? rules.excludes() : List.of();
        boolean custom = !filter.equals(PathFilter.ALL) && !(filter instanceof PathRules);
        return new ScanDescription(
                includes, excludes, custom, oneFileSystem, skipsVirtual, false, List.of(), List.of());
    }
}
