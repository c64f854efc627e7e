package dev.cairn.dbfile.export;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.PathOrder;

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

    /** The path of the cursor's entry under the base, in a buffer that is valid until the next call. */
    TextOutput of(EntryCursor entry) throws SnapshotFormatException {
        if (entry.pathLength() == 1 && PathOrder.isRoot(path.clear().path(entry).array(), 1)) {
            return path.clear().put(base, 0, base.length);
        }
        return path.clear().put(prefix, 0, prefix.length).path(entry);
    }
}
