package dev.cairn.dbfile.scan.internal.walk;

import dev.cairn.dbfile.BytePath;

/** Chooses the entries that a walk records. Safe for many threads. */
public interface PathFilter {
    PathFilter ALL = (_, _) -> true;

    boolean accepts(BytePath path, boolean directory);
}
