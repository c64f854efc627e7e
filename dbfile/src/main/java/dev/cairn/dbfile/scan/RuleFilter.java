package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.match.PathRegex;
import java.util.List;

/** The filter of include and exclude rules that {@link ScanFilter#ofRules} builds. */
final class RuleFilter implements ScanFilter {
    private final List<String> includes;
    private final List<String> excludes;
    private final Rules forFiles;
    private final Rules forDirectories;

    RuleFilter(List<String> includes, List<String> excludes) {
        this.includes = List.copyOf(includes);
        this.excludes = List.copyOf(excludes);
        forFiles = new Rules(compile(includes, "d:"), compile(excludes, "d:"));
        forDirectories = new Rules(compile(includes, "f:"), compile(excludes, "f:"));
    }

    List<String> includes() {
        return includes;
    }

    List<String> excludes() {
        return excludes;
    }

    private static List<PathRegex> compile(List<String> rules, String otherType) {
        return rules.stream()
                .filter(rule -> !rule.startsWith(otherType))
                .map(rule -> rule.startsWith("f:") || rule.startsWith("d:") ? rule.substring(2) : rule)
                .map(expression -> new PathRegex(expression, false))
                .toList();
    }

    @Override
    public boolean accepts(BytePath path, boolean directory) {
        Rules rules = directory ? forDirectories : forFiles;
        byte[] bytes = path.toBytes();
        return (rules.includes.isEmpty() || anyFound(rules.includes, bytes)) && !anyFound(rules.excludes, bytes);
    }

    private static boolean anyFound(List<PathRegex> expressions, byte[] path) {
        for (PathRegex expression : expressions) {
            if (expression.isFoundIn(path, path.length)) {
                return true;
            }
        }
        return false;
    }

    private record Rules(List<PathRegex> includes, List<PathRegex> excludes) {}
}
