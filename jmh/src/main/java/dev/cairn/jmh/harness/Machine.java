package dev.cairn.jmh.harness;

import com.sun.management.OperatingSystemMXBean;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Describes the machine that the benchmarks run on, and checks that it has the programs they need. */
public final class Machine {
    private Machine() {}

    public static String describe(Path dataDirectory) throws IOException {
        long memoryBytes =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
        return "%d cores of %s, %d GiB, %s, %s %s, Java %s"
                .formatted(
                        Runtime.getRuntime().availableProcessors(),
                        processor(),
                        Math.ceilDiv(memoryBytes, 1L << 30),
                        Files.getFileStore(dataDirectory).type(),
                        System.getProperty("os.name"),
                        System.getProperty("os.version").replaceFirst("[-+].*", ""),
                        System.getProperty("java.version"));
    }

    private static String processor() throws IOException {
        Path info = Path.of("/proc/cpuinfo");
        return (Files.exists(info) ? Files.readAllLines(info) : List.<String>of())
                .stream()
                        .filter(line -> line.startsWith("model name"))
                        .map(line -> line.substring(line.indexOf(':') + 1).strip())
                        .findFirst()
                        .orElse(System.getProperty("os.arch"));
    }

    public static void requirePrograms(List<String> names) throws IOException {
        String[] path = Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1);
        for (String name : names) {
            if (Stream.of(path).noneMatch(directory -> Files.isExecutable(Path.of(directory, name)))) {
                throw new IOException("the peer " + name + " is not installed");
            }
        }
    }
}
