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
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * Adds stack maps to the old classes in the command's jar. Picocli is compiled for Java 5, and the JVM leaves such
 * classes out of an ahead-of-time cache; loading and verifying them would be a third of every start.
 */
public final class BytecodeUpgrade {
    private static final ClassFileVersion JAVA_8 = ClassFileVersion.of(ClassFile.JAVA_8_VERSION, 0);

    private static final ClassFile CLASS_FILES = ClassFile.of(
            ClassFile.StackMapsOption.GENERATE_STACK_MAPS,
            ClassFile.ClassHierarchyResolverOption.of(
                    ClassHierarchyResolver.ofClassLoading(ClassLoader.getSystemClassLoader())));

    private BytecodeUpgrade() {}

    /** Takes the jar to read, which must be on the class path, and the jar to write. */
    public static void main(String[] args) throws IOException {
        Path unfinished = Path.of(args[1] + ".tmp");
        try (ZipFile in = new ZipFile(args[0]);
                ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(unfinished))) {
            for (ZipEntry entry : in.stream().toList()) {
                byte[] content = in.getInputStream(entry).readAllBytes();
                ZipEntry copy = new ZipEntry(entry.getName());
                copy.setTimeLocal(entry.getTimeLocal());
                out.putNextEntry(copy);
                out.write(entry.getName().endsWith(".class") ? upgrade(content) : content);
            }
        }
        // Replace the jar by renaming, so that a command that is running keeps the one that it opened.
        Files.move(unfinished, Path.of(args[1]), StandardCopyOption.ATOMIC_MOVE);
    }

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
