package dev.cairn.dbfile.internal.usage;

import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.PathOrder;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Tallies the paths of a tree, beside those of any earlier one, without recursion. It jumps over what is too deep or
 * too small. A directory that has contents but no entry is tallied like any other.
 */
public final class PathSums {
    private final TreePlace[] sides;
    private final Tally tally = new Tally();

    /** A directory whose contents are being tallied: where their names begin, and where they end on each side. */
    private record Level(int nameStart, long end, long earlierEnd) {
        long endOn(int side) {
            return side == 0 ? end : earlierEnd;
        }
    }

    /** Takes the present tree, and then the earlier one if there is one. */
    public PathSums(List<MeasuredTree> trees) {
        sides = trees.stream().map(TreePlace::new).toArray(TreePlace[]::new);
    }

    /** The tally of one path, valid until the next call. It has no entries if the present tree lacks the path. */
    public Tally of(byte[] path) throws FormatException {
        for (TreePlace side : sides) {
            side.seek(path);
        }
        return tallyOfSides();
    }

    /** Whether any tree has the path that was last given to {@link #of}. */
    public boolean wasFound() {
        return sides[0].isPresent() || sides[sides.length - 1].isPresent();
    }

    /** Offers a path and so many levels below it. With an earlier tree, it offers only what has changed below. */
    public void offer(byte[] top, int depth, Leaders leaders) throws FormatException {
        of(top);
        if (!wasFound()) {
            return;
        }
        leaders.offer(tally);
        Deque<Level> levels = new ArrayDeque<>();
        if (depth > 0) {
            levels.push(enter(PathOrder.isRoot(top, top.length) ? 0 : top.length + 1));
        }
        while (!levels.isEmpty()) {
            if (!findNextIn(levels.getFirst())) {
                levels.pop();
                continue;
            }
            if (tallyOfSides().magnitude() > 0 || sides.length == 1) {
                leaders.offer(tally);
            }
            if (tally.directory && levels.size() < depth && leaders.admits(Math.max(tally.bytes, tally.earlierBytes))) {
                levels.push(enter(tally.pathLength + 1));
            } else {
                for (TreePlace side : sides) {
                    side.skip();
                }
            }
        }
    }

    /** Offers the regular files of the present tree. */
    public void offerFiles(Leaders leaders) throws FormatException {
        MeasuredTree tree = sides[0].tree;
        Tally file = new Tally();
        file.entryCount = 1;
        for (long position = tree.from(); position < tree.to(); position++) {
            file.bytes = tree.bytesAt(position);
            if (leaders.admits(file.bytes) && tree.isCountedFile(position)) {
                file.position = position;
                file.pathLength = tree.pathAt(position).length();
                leaders.offer(file);
            }
        }
    }

    public byte[] pathOf(Tally offered) throws FormatException {
        // The root's path is made up, because another writer may have left its entry out.
        return offered.pathLength == 0
                ? new byte[] {'.'}
                : Arrays.copyOf(
                        sides[offered.side].tree.pathAt(offered.position).bytes(), offered.pathLength);
    }

    private Level enter(int nameStart) {
        for (TreePlace side : sides) {
            side.enter();
        }
        return new Level(nameStart, sides[0].end, sides[sides.length - 1].end);
    }

    /** Moves to the first name that either side has left in a directory. */
    private boolean findNextIn(Level level) throws FormatException {
        for (int side = 0; side < sides.length; side++) {
            sides[side].readName(level.nameStart, level.endOn(side));
        }
        if (sides.length > 1 && sides[0].isPresent() && sides[1].isPresent()) {
            int order = PathOrder.compare(sides[0].path, sides[0].length, sides[1].path, sides[1].length);
            if (order != 0) {
                sides[order < 0 ? 1 : 0].standBack();
            }
        }
        for (TreePlace side : sides) {
            side.findEnd();
        }
        return wasFound();
    }

    private Tally tallyOfSides() throws FormatException {
        TreePlace now = sides[0];
        TreePlace earlier = sides[sides.length - 1];
        tally.side = now.isPresent() ? 0 : sides.length - 1;
        tally.position = sides[tally.side].start;
        tally.pathLength = sides[tally.side].length;
        tally.directory = now.isDirectory() || earlier.isDirectory();
        tally.bytes = now.bytes();
        tally.earlierBytes = sides.length > 1 ? earlier.bytes() : 0;
        tally.entryCount = now.end - now.start;
        return tally;
    }
}
