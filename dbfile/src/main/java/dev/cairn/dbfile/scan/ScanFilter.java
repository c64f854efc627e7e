package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.scan.internal.walk.PathFilter;
import dev.cairn.dbfile.scan.internal.walk.PathRules;
import java.util.List;

/**
 * Chooses what a scan records. It is called from many threads, and never for the root.
 *
 * {@snippet :
 * ScanFilter filter = ScanFilter.ofRules(List.of(), List.of("d:^docs$"));
 * TreeScanner.builder().filter(filter).build().scanReplacing(root, file);
 * }
 */
@FunctionalInterface
public interface ScanFilter {
    /** Accepts everything. */
    ScanFilter ALL = (_, _) -> true;

    /**
     * Whether to record an entry. A rejected directory is not entered.
     *
     * @param path relative to the root of the scan
     */
    boolean accepts(BytePath path, boolean directory);

    /**
     * Builds a filter from rules. A rule is a regular expression in RE2 syntax that is searched for in the relative
     * path; {@code f:} or {@code d:} before it limits it to non-directories or to directories. Where there are includes
     * for a type, an entry must match one of them; and it must match no exclude. A rule without an expression, such as
     * {@code ""} or {@code "f:"}, is no rule.
     *
     * @throws IllegalArgumentException if a rule is not valid
     */
    static ScanFilter ofRules(List<String> includes, List<String> excludes) {
        PathFilter rules = PathRules.of(includes, excludes);
        return rules.equals(PathFilter.ALL) ? ALL : new RuleFilter(rules);
    }
}
