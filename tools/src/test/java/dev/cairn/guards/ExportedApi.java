package dev.cairn.guards;

import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The types that some modular jars offer to every caller, loaded apart from any other version of them. */
final class ExportedApi implements AutoCloseable {
    final List<Path> jars;
    final Set<String> packages = new TreeSet<>();
    final Map<String, Class<?>> types = new TreeMap<>();

    private final URLClassLoader loader;

    ExportedApi(List<Path> jars) throws IOException, ClassNotFoundException {
        this.jars = jars;
        List<URL> path = new ArrayList<>();
        for (Path entry : Stream.concat(jars.stream(), dependencies().stream()).toList()) {
            path.add(entry.toUri().toURL());
        }
        loader = new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
        for (ModuleReference module : ModuleFinder.of(jars.toArray(Path[]::new)).findAll()) {
            module.descriptor().exports().stream()
                    .filter(exported -> !exported.isQualified())
                    .forEach(exported -> packages.add(exported.source()));
            loadTypes(module);
        }
    }

    /** The jars of other projects, which the exported types need in order to load. */
    static List<Path> dependencies() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .filter(entry -> entry.getFileName().toString().matches("(?!cairn-).*\\.jar"))
                .toList();
    }

    private void loadTypes(ModuleReference module) throws IOException, ClassNotFoundException {
        try (ModuleReader reader = module.open();
                Stream<String> files = reader.list()) {
            for (String file :
                    files.filter(name -> name.matches(".+/[^/-]+\\.class")).toList()) {
                String name = file.replaceFirst("\\.class$", "").replace('/', '.');
                if (packages.contains(name.substring(0, name.lastIndexOf('.')))) {
                    Class<?> type = Class.forName(name, false, loader);
                    if (isVisible(type)) {
                        types.put(name, type);
                    }
                }
            }
        }
    }

    private static boolean isVisible(Class<?> type) {
        return type == null || (isVisible(type.getModifiers()) && isVisible(type.getEnclosingClass()));
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    /** Whether a caller can be given a value of this type: as a result, in a field, or as the argument of a callback. */
    boolean handsOut(Class<?> wanted) {
        return types.values().stream()
                .flatMap(ExportedApi::typesHandedOutBy)
                .flatMap(type -> Stream.of(type.getTypeName().split("[^\\w.$]+")))
                .anyMatch(wanted.getName()::equals);
    }

    private static Stream<Type> typesHandedOutBy(Class<?> owner) {
        List<Type> found = new ArrayList<>();
        for (Field field : owner.getDeclaredFields()) {
            if (isVisible(field.getModifiers()) && !field.isEnumConstant()) {
                found.add(field.getGenericType());
            }
        }
        for (Method method : owner.getDeclaredMethods()) {
            boolean everyEnumHasIt = owner.isEnum() && method.getName().matches("values|valueOf");
            if (isVisible(method.getModifiers()) && !everyEnumHasIt) {
                found.add(method.getGenericReturnType());
                for (Type parameter : method.getGenericParameterTypes()) {
                    if (owner.isInterface()
                            || parameter.getTypeName().matches(".*(Consumer|Function|Predicate|Visitor)<.*")) {
                        found.add(parameter);
                    }
                }
            }
        }
        return found.stream();
    }

    @Override
    public void close() throws IOException {
        loader.close();
    }
}
