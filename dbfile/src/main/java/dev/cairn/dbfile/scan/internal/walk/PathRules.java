package dev.cairn.dbfile.scan.internal.walk;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.match.PathRegex;
import java.util.List;

/** A filter of include and exclude rules. Each is a regular expression, perhaps after {@code f:} or {@code d:}. */
public final class PathRules implements PathFilter {
    private final List<String> includes;
    private final List<String> excludes;
    private final Rules forFiles;
    private final Rules forDirectories;

    private PathRules(List<String> includes, List<String> excludes) {
        this.includes = withoutEmpty(includes);
        this.excludes = withoutEmpty(excludes);
        forFiles = new Rules(compile(this.includes, "d:"), compile(this.excludes, "d:"));
        forDirectories = new Rules(compile(this.includes, "f:"), compile(this.excludes, "f:"));
    }

    /** Returns {@link PathFilter#ALL} if no rule has an expression. */
    public static PathFilter of(List<String> includes, List<String> excludes) {
        PathRules rules = new PathRules(includes, excludes);
        return rules.includes.isEmpty() && rules.excludes.isEmpty() ? ALL : rules;
    }

    List<String> includes() {
        return includes;
    }

    List<String> excludes() {
        return excludes;
    }

    /** An empty expression is found in every path, so a script's unset variable would exclude the whole tree. */
    private static List<String> withoutEmpty(List<String> rules) {
        return rules.stream().filter(rule -> !expressionOf(rule).isEmpty()).toList();
    }

    private static String expressionOf(String rule) {
        return rule.startsWith("f:") || rule.startsWith("d:") ? rule.substring(2) : rule;
    }

    private static List<PathRegex> compile(List<String> rules, String otherType) {
        return rules.stream()
                .filter(rule -> !rule.startsWith(otherType))
                .map(rule -> new PathRegex(expressionOf(rule), false))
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
