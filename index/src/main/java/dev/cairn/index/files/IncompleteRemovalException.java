package dev.cairn.index.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A scan with {@link ScanPolicy#REMOVE_NEW} could not delete all that is new. The index is up to date, and the other
 * new entries are deleted. The cause is the first failure.
 */
@SuppressWarnings("serial") // The paths are transient, and the message names the first few.
public final class IncompleteRemovalException extends IOException {
    private static final long serialVersionUID = 1;
    private static final int MAX_NAMED = 10;

    private final transient List<Path> deleted;
    private final transient Map<Path, IOException> failures;

    IncompleteRemovalException(List<Path> deleted, Map<Path, IOException> failures) {
        super(
                "could not delete " + some(List.copyOf(failures.keySet())) + "; deleted " + some(deleted),
                failures.values().iterator().next());
        this.deleted = List.copyOf(deleted);
        this.failures = Collections.unmodifiableMap(new LinkedHashMap<>(failures));
    }

    private static String some(List<Path> paths) {
        if (paths.isEmpty()) {
            return "nothing";
        }
        int more = paths.size() - MAX_NAMED;
        List<String> named = paths.stream().limit(MAX_NAMED).map(Path::toString).toList();
        return String.join(", ", named) + (more > 0 ? " and " + more + " more" : "");
    }

    /** The entries that were deleted, relative to the root. A directory stands for all that it held. */
    public List<Path> deleted() {
        return deleted;
    }

    /** The entries that are still there, relative to the root and in the order of the walk, each with its reason. */
    public Map<Path, IOException> failures() {
        return failures;
    }
}
