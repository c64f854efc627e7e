package dev.cairn.dbfile.internal.usage;

import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.ModeBits;
import dev.cairn.dbfile.internal.format.PathBuffer;
import dev.cairn.dbfile.internal.format.PathOrder;

/** Where a traversal stands in one tree: on a path, and the range of positions that it and all below it take. */
final class TreePlace {
    final MeasuredTree tree;
    long start;
    long end;

    /** The path is the first {@link #length} bytes. The root has none. */
    byte[] path = new byte[0];

    int length;

    /** False for a directory that only the paths below it show. */
    private boolean hasOwnEntry;

    private boolean directory;

    TreePlace(MeasuredTree tree) {
        this.tree = tree;
    }

    boolean isPresent() {
        return end > start;
    }

    boolean isDirectory() {
        return isPresent() && directory;
    }

    long bytes() throws FormatException {
        return tree.bytesBetween(start, end);
    }

    void seek(byte[] wanted) throws FormatException {
        start = tree.start(wanted);
        end = tree.end(start, wanted, wanted.length);
        boolean isRoot = PathOrder.isRoot(wanted, wanted.length);
        length = isRoot ? 0 : wanted.length;
        if (isPresent()) {
            PathBuffer first = tree.pathAt(start);
            hasOwnEntry = isRoot ? PathOrder.isRoot(first.bytes(), first.length()) : first.length() == length;
            directory = !hasOwnEntry || end > start + 1 || ModeBits.isDirectory(tree.modeAt(start));
        }
    }

    /** Takes the next name in a directory, if it has one left. {@link #findEnd} must follow. */
    void readName(int nameStart, long directoryEnd) throws FormatException {
        end = Math.min(start + 1, Math.max(start, directoryEnd));
        if (!isPresent()) {
            return;
        }
        PathBuffer entry = tree.pathAt(start);
        path = entry.bytes();
        length = nameStart;
        while (length < entry.length() && path[length] != '/') {
            length++;
        }
        // The path ./name is refused, because its first name would be the root again, which holds every entry.
        if (length == nameStart || PathOrder.isRoot(path, length)) {
            throw tree.damagedAt(start, "expected a plain relative path, in its place in the tree");
        }
        hasOwnEntry = length == entry.length();
        directory = !hasOwnEntry || ModeBits.isDirectory(tree.modeAt(start));
    }

    /** Counts as absent for now, because the other tree has a name that sorts before this one. */
    void standBack() {
        end = start;
    }

    void findEnd() throws FormatException {
        if (isDirectory()) {
            end = tree.end(start + 1, path, length);
        }
    }

    /** Moves to what the directory holds. */
    void enter() {
        start += isPresent() && hasOwnEntry ? 1 : 0;
    }

    /** Moves past the path and all below it. */
    void skip() {
        start = end;
    }
}
