package dev.cairn.dbfile.scan.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cairn.dbfile.scan.TreeScanner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A filter that sleeps stands in for a slow disk. */
@EnabledOnOs(OS.LINUX)
class ThreadCountTest {
    private static final long READ_NANOS = 50_000_000;

    @TempDir
    Path directory;

    /** How many threads took part in a scan, whose disk is slow until more than {@code enough} have. */
    private int threadsOfSlowScan(TreeScanner.Builder scanner, int directories, int enough) throws IOException {
        Path root = directory.resolve("root");
        for (int i = 0; i < directories; i++) {
            Files.createDirectories(root.resolve(i + "/inner"));
        }
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        scanner.filter((path, _) -> {
            threads.add(Thread.currentThread());
            if (threads.size() <= enough && path.toString().endsWith("inner")) {
                LockSupport.parkNanos(READ_NANOS);
            }
            return true;
        });
        assertThat(scanner.build().scan(root, directory.resolve("scan.ajfs")).entryCount())
                .isEqualTo(1 + 2L * directories);
        return threads.size();
    }

    @Test
    void byDefaultThreadsAreAddedWhileTheyWait() throws IOException {
        ThreadCount automatic = ThreadCount.automatic();
        assumeTrue(automatic.spare() > 0, "this machine has so many cores that none are added");
        assertThat(threadsOfSlowScan(TreeScanner.builder(), 2000, automatic.initial()))
                .isBetween(automatic.initial() + 1, automatic.most());
    }

    @Test
    void aNumberThatWasAskedForIsKept() throws IOException {
        assertThat(threadsOfSlowScan(TreeScanner.builder().threads(1), 15, 1)).isOne();
    }
}
