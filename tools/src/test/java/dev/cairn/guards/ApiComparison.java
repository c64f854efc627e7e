package dev.cairn.guards;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiHasAccessModifier;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the changes between two versions of our jars that would break a program written for the older. japicmp finds
 * most. It accepts changes that break only a record pattern or an exhaustive switch, so those are checked here.
 */
final class ApiComparison {
    private final ExportedApi released;
    private final ExportedApi current;
    private final List<String> breaks = new ArrayList<>();

    private ApiComparison(ExportedApi released, ExportedApi current) {
        this.released = released;
        this.current = current;
    }

    /** A line for each break. */
    static List<String> breaks(List<Path> releasedJars, List<Path> currentJars)
            throws IOException, ClassNotFoundException {
        try (ExportedApi released = new ExportedApi(releasedJars);
                ExportedApi current = new ExportedApi(currentJars)) {
            if (released.types.isEmpty()) {
                throw new IllegalArgumentException("nothing is exported by " + releasedJars);
            }
            ApiComparison comparison = new ApiComparison(released, current);
            comparison.compareExports();
            comparison.compareWithJapicmp();
            released.types.values().forEach(comparison::compareShape);
            return comparison.breaks;
        }
    }

    private void compareExports() {
        released.packages.stream()
                .filter(name -> !current.packages.contains(name))
                .forEach(name -> breaks.add(name + " is no longer exported"));
    }

    private void compareWithJapicmp() {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        ExportedApi.dependencies().forEach(jar -> options.getClassPathEntries().add(jar.toString()));
        for (JApiClass type : new JarArchiveComparator(options).compare(archives(released), archives(current))) {
            String name = type.getFullyQualifiedName();
            if (released.types.containsKey(name)) {
                noteIfIncompatible(name, type);
                noteIfIncompatible(name + "'s superclass", type.getSuperclass());
                type.getInterfaces().forEach(part -> noteIfIncompatible(name + "'s interfaces", part));
                exported(type.getConstructors()).forEach(part -> noteIfIncompatible(name + "'s constructor", part));
                exported(type.getMethods()).forEach(part -> noteIfIncompatible(name + '.' + part.getName(), part));
                exported(type.getFields()).forEach(part -> noteIfIncompatible(name + '.' + part.getName(), part));
            }
        }
    }

    private static <M extends JApiHasAccessModifier> Stream<M> exported(List<M> members) {
        return members.stream()
                .filter(member -> Stream.of(
                                member.getAccessModifier().getOldModifier(),
                                member.getAccessModifier().getNewModifier())
                        .flatMap(Optional::stream)
                        .anyMatch(access -> access == AccessModifier.PUBLIC || access == AccessModifier.PROTECTED));
    }

    private static List<JApiCmpArchive> archives(ExportedApi api) {
        return api.jars.stream()
                .map(jar -> new JApiCmpArchive(jar.toFile(), "unversioned"))
                .toList();
    }

    private void noteIfIncompatible(String name, JApiCompatibility part) {
        part.getCompatibilityChanges().stream()
                .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
                .forEach(change -> breaks.add(name + ": " + change.getType()));
    }

    private void compareShape(Class<?> before) {
        Class<?> after = current.types.get(before.getName());
        if (after == null) {
            breaks.add(before.getName() + " is gone");
        } else if (before.isRecord()) {
            requireSame(before, "components", components(before), components(after));
        } else if (before.isEnum() && released.handsOut(before)) {
            requireSame(before, "constants", constants(before), constants(after));
        } else if (before.isSealed() && canBeSwitchedOver(before)) {
            requireSame(before, "subtypes", subtypes(before), subtypes(after));
        }
    }

    private void requireSame(Class<?> type, String what, List<String> before, List<String> after) {
        if (!before.equals(after)) {
            breaks.add("%s changed its %s from %s to %s".formatted(type.getName(), what, before, after));
        }
    }

    private static List<String> components(Class<?> type) {
        return Stream.ofNullable(type.getRecordComponents())
                .flatMap(Stream::of)
                .map(component -> component.getGenericType().getTypeName() + ' ' + component.getName())
                .toList();
    }

    private static List<String> constants(Class<?> type) {
        return Stream.of(type.getDeclaredFields())
                .filter(Field::isEnumConstant)
                .map(Field::getName)
                .toList();
    }

    /** A switch without a default has to name every subtype, which it can only if all are exported. */
    private boolean canBeSwitchedOver(Class<?> sealed) {
        return !sealed.isEnum() && released.types.keySet().containsAll(subtypes(sealed));
    }

    private static List<String> subtypes(Class<?> type) {
        return Stream.ofNullable(type.getPermittedSubclasses())
                .flatMap(Stream::of)
                .map(Class::getName)
                .sorted()
                .toList();
    }
}
