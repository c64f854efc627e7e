package dev.cairn.tools.build;

import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassFileVersion;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.ClassModel;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeTransform;

/**
 * Adds stack maps to the old classes in the command's jar. Picocli is compiled for Java 5, and the JVM leaves such
 * classes out of an ahead-of-time cache; loading and verifying them would be a third of every start.
 */
final class BytecodeUpgrade {
    private static final ClassFileVersion JAVA_8 = ClassFileVersion.of(ClassFile.JAVA_8_VERSION, 0);

    private static final ClassFile CLASS_FILES = ClassFile.of(
            ClassFile.StackMapsOption.GENERATE_STACK_MAPS,
            ClassFile.ClassHierarchyResolverOption.of(
                    ClassHierarchyResolver.ofClassLoading(ClassLoader.getSystemClassLoader())));

    private BytecodeUpgrade() {}

    /** Returns a class as it is, unless it is old. */
    static byte[] upgrade(byte[] bytes) {
        ClassModel model = CLASS_FILES.parse(bytes);
        if (model.majorVersion() >= ClassFile.JAVA_6_VERSION) {
            return bytes;
        }
        ClassTransform newVersion = (builder, part) -> builder.with(part instanceof ClassFileVersion ? JAVA_8 : part);
        return CLASS_FILES.transformClass(
                model, newVersion.andThen(ClassTransform.transformingMethodBodies(CodeTransform.ACCEPT_ALL)));
    }
}
