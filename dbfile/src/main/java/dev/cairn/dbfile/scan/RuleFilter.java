package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.scan.internal.walk.PathFilter;

/** The public face of a filter of rules. A scan takes the rules out again, so that it can store them. */
record RuleFilter(PathFilter rules) implements ScanFilter {
    static PathFilter unwrap(ScanFilter filter) {
        if (filter instanceof RuleFilter face) {
            return face.rules;
        }
        return filter.equals(ALL) ? PathFilter.ALL : filter::accepts;
    }

    @Override
    public boolean accepts(BytePath path, boolean directory) {
        return rules.accepts(path, directory);
    }
}
