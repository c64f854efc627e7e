package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.query.Change;
import java.util.Optional;
import java.util.Set;

/** The paths that could not be read on each side of a comparison. Nothing at or below one is known to be absent there. */
record BlindSpots(Set<BytePath> left, Set<BytePath> right) {
    boolean isEmpty() {
        return left.isEmpty() && right.isEmpty();
    }

    /** As much of a change as is known to be true. */
    Optional<Change> confirm(Change change) {
        if (isEmpty() || change.kind() == Change.Kind.CHANGED) {
            return Optional.of(change);
        }
        var gone = change.left().filter(entry -> !covers(right, entry.path()));
        var come = change.right().filter(entry -> !covers(left, entry.path()));
        if (gone.isPresent() == come.isPresent()) {
            return gone.map(_ -> change);
        }
        return Optional.of(
                new Change(gone.isPresent() ? Change.Kind.REMOVED : Change.Kind.ADDED, gone, come, Set.of()));
    }

    private static boolean covers(Set<BytePath> unreadable, BytePath path) {
        String text = path.toString();
        for (int end = text.length(); end > 0; end = text.lastIndexOf('/', end - 1)) {
            if (unreadable.contains(BytePath.of(text.substring(0, end)))) {
                return true;
            }
        }
        return false;
    }
}
