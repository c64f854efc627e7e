package dev.cairn.dbfile.export;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import dev.cairn.dbfile.internal.format.PathOrder;
import dev.cairn.dbfile.internal.print.TextOutput;

/** Gives each entry's path under a fixed base, as {@link BytePath#resolve} would but without allocating. */
final class PathResolver {
    private final byte[] base;
    private final byte[] prefix;
    private final TextOutput path = new TextOutput(256);

    /** {@link BytePath#ROOT} leaves paths relative. */
    PathResolver(BytePath base) {
        boolean relative = base.equals(BytePath.ROOT) || base.length() == 0;
        this.base = relative ? BytePath.ROOT.toBytes() : base.toBytes();
        this.prefix = relative ? new byte[0] : base.resolve(BytePath.of("")).toBytes();
    }

    boolean isRelative() {
        return prefix.length == 0;
    }

    /** The snapshot of a single file calls that file ".", which no program can open. This resolver uses its name. */
    PathResolver openableIn(Snapshot snapshot) throws SnapshotFormatException {
        return isRelative() && SnapshotChecks.hasFileAsRoot(snapshot)
                ? new PathResolver(snapshot.origin().root().name())
                : this;
    }

    /** The path of the cursor's entry under the base, in a buffer that is valid until the next call. */
    TextOutput of(EntryCursor entry) throws SnapshotFormatException {
        if (entry.pathLength() == 1 && PathOrder.isRoot(path.clear().path(entry).array(), 1)) {
            return path.clear().put(base);
        }
        return path.clear().put(prefix).path(entry);
    }
}
