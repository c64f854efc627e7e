package dev.cairn.guards;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiHasAccessModifier;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds, with japicmp, the changes to exported types that would stop a program from compiling or linking. */
final class ApiComparison {
    private final List<Break> breaks = new ArrayList<>();

    /** @param type the simple name of the top-level type that has changed, or that encloses the one that has */
    record Break(String type, String change) {
        /** Whether the type begins a name in a code span, as in {@code `Diff.byKind`} or {@code `query.Diff`}. */
        boolean isNamedIn(String markdown) {
            Pattern name = Pattern.compile("(?<!\\w)(?<![A-Z]\\w{0,99}\\.)" + type + "\\b");
            return Pattern.compile("`[^`]+`")
                    .matcher(markdown)
                    .results()
                    .anyMatch(span -> name.matcher(span.group()).find());
        }
    }

    private ApiComparison() {}

    static List<Break> breaks(List<Path> releasedJars, List<Path> currentJars) {
        Set<String> wasExported = exportedPackages(releasedJars);
        Set<String> isExported = exportedPackages(currentJars);
        if (wasExported.isEmpty()) {
            throw new IllegalArgumentException("nothing is exported by " + releasedJars);
        }
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PRIVATE);
        Release.otherJars().forEach(jar -> options.getClassPathEntries().add(jar.toString()));
        Map<String, JApiClass> types = new JarArchiveComparator(options)
                .compare(archives(releasedJars), archives(currentJars)).stream()
                        .collect(Collectors.toMap(JApiClass::getFullyQualifiedName, type -> type));
        ApiComparison comparison = new ApiComparison();
        types.forEach((name, type) -> {
            String home = name.substring(0, Math.max(0, name.lastIndexOf('.')));
            if (wasExported.contains(home) && wasVisible(name, types)) {
                comparison.compare(name.substring(home.length() + 1), type, isExported.contains(home));
            }
        });
        return comparison.breaks;
    }

    private static Set<String> exportedPackages(List<Path> jars) {
        return ModuleFinder.of(jars.toArray(Path[]::new)).findAll().stream()
                .flatMap(module -> module.descriptor().exports().stream())
                .filter(exported -> !exported.isQualified())
                .map(ModuleDescriptor.Exports::source)
                .collect(Collectors.toSet());
    }

    private static List<JApiCmpArchive> archives(List<Path> jars) {
        return jars.stream()
                .map(jar -> new JApiCmpArchive(jar.toFile(), "unversioned"))
                .toList();
    }

    private static boolean wasVisible(String name, Map<String, JApiClass> types) {
        int nested = name.lastIndexOf('$');
        return wasVisible(types.get(name)) && (nested < 0 || wasVisible(name.substring(0, nested), types));
    }

    private static boolean wasVisible(JApiHasAccessModifier part) {
        return part.getAccessModifier()
                .getOldModifier()
                .filter(ApiComparison::isVisible)
                .isPresent();
    }

    /** A new member counts too, since an abstract one breaks every implementation. */
    private static boolean isOrWasVisible(JApiHasAccessModifier member) {
        return wasVisible(member)
                || member.getAccessModifier()
                        .getNewModifier()
                        .filter(ApiComparison::isVisible)
                        .isPresent();
    }

    private static boolean isVisible(AccessModifier access) {
        return access == AccessModifier.PUBLIC || access == AccessModifier.PROTECTED;
    }

    private void compare(String name, JApiClass type, boolean isExported) {
        String topLevel = name.split("\\$", 2)[0];
        if (!isExported) {
            breaks.add(new Break(topLevel, name + ": its package is no longer exported"));
        }
        Stream.concat(Stream.of(type, type.getSuperclass()), type.getInterfaces().stream())
                .forEach(part -> note(topLevel, name, part));
        type.getConstructors().stream()
                .filter(ApiComparison::isOrWasVisible)
                .forEach(part -> note(topLevel, name + "'s constructor", part));
        type.getMethods().stream()
                .filter(ApiComparison::isOrWasVisible)
                .forEach(part -> note(topLevel, name + '.' + part.getName(), part));
        type.getFields().stream()
                .filter(ApiComparison::isOrWasVisible)
                .forEach(part -> note(topLevel, name + '.' + part.getName(), part));
    }

    private void note(String topLevel, String name, JApiCompatibility part) {
        part.getCompatibilityChanges().stream()
                .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
                .forEach(change -> breaks.add(new Break(topLevel, name + ": " + change.getType())));
    }
}
