package dev.cairn.guards;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** A built checkout of Cairn: this one, or the last release, which {@code .ci/released} builds. */
public record Release(Path checkout, String version) {
    /** Marks the tests that need the last release. */
    @Retention(RetentionPolicy.RUNTIME)
    @EnabledIfSystemProperty(named = "cairn.released", matches = ".*")
    public @interface Needed {}

    public static Release current() {
        return new Release(Path.of(System.getProperty("cairn.checkout")), System.getProperty("cairn.version"));
    }

    public static Release last() {
        Path checkout = Path.of(System.getProperty("cairn.released"));
        try {
            String pom = Files.readString(checkout.resolve("pom.xml"));
            return new Release(checkout, pom.split("</?version>", 3)[1]);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    List<Path> libraryJars() {
        return Stream.of("core-ffm", "dbfile", "index")
                .map(module -> checkout.resolve("%s/target/cairn-%1$s-%s.jar".formatted(module, version)))
                .toList();
    }

    /** The libraries, and the jars of other projects that a user is told they bring along. */
    public String libraryPath() {
        return pathWith(otherJars().filter(jar -> name(jar).matches("(jackson|agrona|safere)-.*")));
    }

    /** The libraries, and all the jars of other projects that the tests have. */
    String testPath() {
        return pathWith(otherJars());
    }

    private String pathWith(Stream<Path> others) {
        return Stream.concat(libraryJars().stream(), others)
                .map(Path::toString)
                .collect(Collectors.joining(File.pathSeparator));
    }

    static Stream<Path> otherJars() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .filter(entry -> name(entry).matches("(?!cairn-).*\\.jar"));
    }

    private static String name(Path file) {
        return String.valueOf(file.getFileName());
    }
}
