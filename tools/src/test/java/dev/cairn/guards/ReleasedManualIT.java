package dev.cairn.guards;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Java of the released manual on this checkout's libraries. The release's ManualTest has all of it. */
@Release.Needed
class ReleasedManualIT {
    /** This one compares the snippets with the pages, and runs none. */
    private static final String NO_SNIPPET = "everySnippetIsInThisFile";

    @TempDir
    Path directory;

    @TestFactory
    Stream<DynamicTest> runsAsItWasCompiled() throws Exception {
        return testsCompiledAgainst(Release.last());
    }

    @TestFactory
    Stream<DynamicTest> runsWhenCompiledAgain() throws Exception {
        return testsCompiledAgainst(Release.current());
    }

    private Stream<DynamicTest> testsCompiledAgainst(Release libraries) throws Exception {
        String[] arguments = {
            "-proc:none",
            "-cp",
            libraries.testPath(),
            "-d",
            directory.toString(),
            copy("ManualTest"),
            copy("ManualPages")
        };
        assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, arguments))
                .as("javac's status")
                .isZero();
        URLClassLoader loader = new URLClassLoader(
                new URL[] {directory.toUri().toURL()}, getClass().getClassLoader());
        List<Method> tests = Stream.of(loader.loadClass("released.ManualTest").getDeclaredMethods())
                .filter(method -> method.isAnnotationPresent(Test.class)
                        && !method.getName().equals(NO_SNIPPET))
                .toList();
        assertThat(tests).isNotEmpty();
        return tests.stream().map(test -> dynamicTest(test.getName(), () -> run(test)));
    }

    /** The copy gets another package, or this checkout's class of the same name would be loaded in its place. */
    private String copy(String name) throws IOException {
        Path original = Release.last().checkout().resolve("tools/src/test/java/dev/cairn/tools/" + name + ".java");
        String source = Files.readString(original).replace("package dev.cairn.tools;", "package released;");
        return Files.writeString(directory.resolve(name + ".java"), source).toString();
    }

    /** Runs a test whose fields and parameters, if it has any, are temporary directories. */
    private void run(Method test) throws Exception {
        Constructor<?> constructor = test.getDeclaringClass().getDeclaredConstructor();
        constructor.setAccessible(true);
        Object instance = constructor.newInstance();
        for (Field field : test.getDeclaringClass().getDeclaredFields()) {
            if (field.isAnnotationPresent(TempDir.class)) {
                field.setAccessible(true);
                field.set(instance, Files.createTempDirectory(directory, "field"));
            }
        }
        List<Path> parameters = new ArrayList<>();
        while (parameters.size() < test.getParameterCount()) {
            parameters.add(Files.createTempDirectory(directory, "parameter"));
        }
        test.setAccessible(true);
        test.invoke(instance, parameters.toArray());
    }
}
