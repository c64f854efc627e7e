package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;

/** Chooses the entries that a walk records. Safe for many threads. */
interface PathFilter {
    PathFilter ALL = (_, _) -> true;

    boolean accepts(BytePath path, boolean directory);
}
