package dev.cairn.tools.build;

import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassFileVersion;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.ClassModel;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeTransform;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.function.Predicate;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** Makes the command's jar, and the one that only an export to Parquet loads, from one that has everything. */
public final class CommandJars {
    private static final List<String> PARQUET_PACKAGES = List.of(
            "dev/cairn/tools/parquet/writer/",
            "org/apache/",
            "shaded/",
            "org/locationtech/",
            "io/airlift/",
            "org/slf4j/");

    private static final ClassFileVersion JAVA_8 = ClassFileVersion.of(ClassFile.JAVA_8_VERSION, 0);

    private static final ClassFile CLASS_FILES = ClassFile.of(
            ClassFile.StackMapsOption.GENERATE_STACK_MAPS,
            ClassFile.ClassHierarchyResolverOption.of(
                    ClassHierarchyResolver.ofClassLoading(ClassLoader.getSystemClassLoader())));

    private CommandJars() {}

    /** Takes the jar to read, which must be on the class path, the command's jar, and Parquet's. */
    public static void main(String[] args) throws IOException {
        Predicate<String> isParquet = name -> PARQUET_PACKAGES.stream().anyMatch(name::startsWith);
        try (ZipFile in = new ZipFile(args[0])) {
            write(in, isParquet, Path.of(args[2]));
            write(in, isParquet.negate(), Path.of(args[1]));
        }
    }

    private static void write(ZipFile in, Predicate<String> wanted, Path jar) throws IOException {
        Path unfinished = Path.of(jar + ".tmp");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(unfinished))) {
            for (ZipEntry entry :
                    in.stream().filter(each -> wanted.test(each.getName())).toList()) {
                byte[] content = in.getInputStream(entry).readAllBytes();
                ZipEntry copy = new ZipEntry(entry.getName());
                copy.setTimeLocal(entry.getTimeLocal());
                out.putNextEntry(copy);
                out.write(entry.getName().endsWith(".class") ? upgrade(content) : content);
            }
        }
        // Replace the jar by renaming, so that a command that is running keeps the one that it opened.
        Files.move(unfinished, jar, StandardCopyOption.ATOMIC_MOVE);
    }

    /**
     * Adds stack maps to an old class. Picocli is compiled for Java 5, and the JVM leaves such classes out of an
     * ahead-of-time cache; loading and verifying them would be a third of every start.
     */
    private static byte[] upgrade(byte[] bytes) {
        ClassModel model = CLASS_FILES.parse(bytes);
        if (model.majorVersion() >= ClassFile.JAVA_6_VERSION) {
            return bytes;
        }
        ClassTransform newVersion = (builder, part) -> builder.with(part instanceof ClassFileVersion ? JAVA_8 : part);
        return CLASS_FILES.transformClass(
                model, newVersion.andThen(ClassTransform.transformingMethodBodies(CodeTransform.ACCEPT_ALL)));
    }
}
