package dev.cairn.tools.snapshot.compare;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.query.Change;
import java.util.Optional;
import java.util.Set;

/**
 * The paths that could not be read on each side of a comparison. An entry at or below one of them may exist even though
 * that side does not list it, so it must not be reported as removed or added.
 */
record UnreadablePaths(Set<BytePath> left, Set<BytePath> right) {
    boolean isEmpty() {
        return left.isEmpty() && right.isEmpty();
    }

    /** Drops a removal or an addition that an unreadable path could explain. A move may lose one of its halves. */
    Optional<Change> certainPartOf(Change change) {
        if (isEmpty() || change.kind() == Change.Kind.CHANGED) {
            return Optional.of(change);
        }
        var removed = change.left().filter(entry -> !covers(right, entry.path()));
        var added = change.right().filter(entry -> !covers(left, entry.path()));
        if (removed.isPresent() == added.isPresent()) {
            return removed.map(_ -> change);
        }
        return Optional.of(
                new Change(removed.isPresent() ? Change.Kind.REMOVED : Change.Kind.ADDED, removed, added, Set.of()));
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
