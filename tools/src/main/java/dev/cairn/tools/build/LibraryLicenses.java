package dev.cairn.tools.build;

import dev.cairn.tools.cli.ScratchDirectories;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Gathers the licence and notices of each library on the class path. One without a licence fails the build. */
public final class LibraryLicenses {
    private static final Pattern LEGAL_FILE = Pattern.compile("META-INF/.*(LICENSE|NOTICE)[^/]*");
    private static final Pattern VERSION = Pattern.compile("-[0-9].*");

    private final Path suppliedDirectory;
    private final Properties supplied = new Properties();

    private LibraryLicenses(Path suppliedDirectory) throws IOException {
        this.suppliedDirectory = suppliedDirectory;
        try (InputStream in = Files.newInputStream(suppliedDirectory.resolve("supplied.properties"))) {
            supplied.load(in);
        }
    }

    /** Takes the directory of the licences that jars lack, and the one to fill. */
    public static void main(String[] args) throws IOException {
        LibraryLicenses licenses = new LibraryLicenses(Path.of(args[0]));
        Path out = Path.of(args[1]);
        ScratchDirectories.delete(Files.createDirectories(out));
        for (String element : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            String name = Path.of(element).getFileName().toString();
            if (name.endsWith(".jar") && !name.startsWith("cairn-")) {
                Path directory = out.resolve(name.substring(0, name.lastIndexOf('.')));
                licenses.gather(Path.of(element), Files.createDirectories(directory));
            }
        }
    }

    private void gather(Path jar, Path directory) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : zip.stream().toList()) {
                if (LEGAL_FILE.matcher(entry.getName()).matches()) {
                    Files.copy(
                            zip.getInputStream(entry),
                            directory.resolve(Path.of(entry.getName()).getFileName()));
                }
            }
        }
        String library = VERSION.matcher(directory.getFileName().toString()).replaceFirst("");
        copyAll(suppliedDirectory.resolve("embedded").resolve(library), directory);
        if (!Files.exists(directory.resolve("LICENSE")) && !Files.exists(directory.resolve("LICENSE.txt"))) {
            String license = supplied.getProperty(library);
            if (license == null) {
                throw new IOException(jar + " has no licence, so " + suppliedDirectory + " must supply one");
            }
            Files.copy(suppliedDirectory.resolve(license), directory.resolve("LICENSE"));
        }
    }

    /** Some jars hold a copy of another library without its terms. */
    private static void copyAll(Path embedded, Path directory) throws IOException {
        if (Files.isDirectory(embedded)) {
            try (Stream<Path> files = Files.list(embedded)) {
                for (Path file : files.toList()) {
                    Files.copy(file, directory.resolve(file.getFileName()));
                }
            }
        }
    }
}
