package dev.cairn.dbfile.scan.internal.identity;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.spelling.SpellingIndex;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the former paths of directories that an update could not read. Their files cannot be seen, so only the
 * directory's own inode, or its path in another Unicode form, shows that it was renamed and not deleted.
 */
public final class RenamedDirectories {
    private record Identity(long inode, long birthTag) {
        static Identity of(CompanionFile rows, long index) {
            return new Identity(rows.inode(index), rows.birthTag(index));
        }
    }

    private RenamedDirectories() {}

    /** Maps the walk's index of each renamed directory to its path in the old snapshot. */
    public static Map<Long, BytePath> among(Collection<BytePath> unreadable, SnapshotPair pair) throws IOException {
        Map<Long, BytePath> formerPaths = new HashMap<>(bySpelling(unreadable, pair.old(), pair.current()));
        formerPaths.putAll(byInode(unreadable, pair));
        return formerPaths;
    }

    private static Map<Long, BytePath> bySpelling(Collection<BytePath> unreadable, Snapshot old, Snapshot walked)
            throws IOException {
        Map<Long, BytePath> formerPaths = new HashMap<>();
        try (SpellingIndex candidates = new SpellingIndex(walked)) {
            for (BytePath path : unreadable) {
                BytePath directory = directoryOf(path, walked);
                EntryCursor entry = walked.subtree(directory);
                if (entry.next()
                        && entry.type() == FileType.DIRECTORY
                        && !walked.children(directory).next()
                        && !old.subtree(directory).next()) {
                    candidates.add(entry);
                }
            }
            for (EntryCursor entry = old.cursor(); !candidates.isEmpty() && entry.next(); ) {
                EntryCursor found = entry.type() == FileType.DIRECTORY ? candidates.find(entry, _ -> true) : null;
                if (found != null && !walked.subtree(entry.path()).next()) {
                    formerPaths.put(found.index(), entry.path());
                }
            }
        }
        return formerPaths;
    }

    private static Map<Long, BytePath> byInode(Collection<BytePath> unreadable, SnapshotPair pair) throws IOException {
        Snapshot old = pair.old();
        Snapshot walked = pair.current();
        CompanionFile oldRows = pair.oldRows();
        CompanionFile newRows = pair.newRows();
        if (oldRows == null) {
            return Map.of();
        }
        Map<Identity, Long> candidates = new HashMap<>();
        for (BytePath path : unreadable) {
            BytePath directory = directoryOf(path, walked);
            EntryCursor entry = walked.subtree(directory);
            if (entry.next()
                    && isStableDirectory(entry, newRows)
                    && !walked.children(directory).next()
                    && !isAt(directory, Identity.of(newRows, entry.index()), old, oldRows)) {
                candidates.put(Identity.of(newRows, entry.index()), entry.index());
            }
        }
        Map<Long, BytePath> formerPaths = new HashMap<>();
        for (EntryCursor entry = old.cursor(); !candidates.isEmpty() && entry.next(); ) {
            if (isStableDirectory(entry, oldRows)) {
                Identity identity = Identity.of(oldRows, entry.index());
                Long index = candidates.get(identity);
                if (index != null && entry.index() > 0 && !isAt(entry.path(), identity, walked, newRows)) {
                    formerPaths.put(index, entry.path());
                    candidates.remove(identity);
                }
            }
        }
        return formerPaths;
    }

    /** If a directory can be listed but not entered, the walk reports the names in it, so this gives their parent. */
    private static BytePath directoryOf(BytePath unreadable, Snapshot walked) throws IOException {
        if (walked.subtree(unreadable).next()) {
            return unreadable;
        }
        List<BytePath> ancestors = unreadable.ancestors();
        return ancestors.isEmpty() ? BytePath.ROOT : ancestors.getLast();
    }

    private static boolean isStableDirectory(EntryCursor entry, CompanionFile rows) throws IOException {
        return entry.type() == FileType.DIRECTORY && rows.hasStableInode(entry.index());
    }

    private static boolean isAt(BytePath path, Identity identity, Snapshot snapshot, CompanionFile rows)
            throws IOException {
        EntryCursor entry = snapshot.subtree(path);
        return entry.next() && identity.equals(Identity.of(rows, entry.index()));
    }
}
