package dev.cairn.jmh.harness;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Gives one thread a core to itself. On a shared core, its tail latency would measure the scheduler's time slice
 * instead of the work.
 */
public final class Affinity {
    private static final String ALLOWED = "Cpus_allowed:";

    private Affinity() {}

    /**
     * Pins the calling thread to the last core, and all other threads to the rest. The caller must start no thread
     * afterwards, since that thread would inherit its core.
     */
    public static void takeOneCore() throws IOException {
        BigInteger all = Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith(ALLOWED))
                .map(line ->
                        new BigInteger(line.substring(ALLOWED.length()).strip().replace(",", ""), 16))
                .findFirst()
                .orElseThrow();
        if (all.bitCount() > 1) {
            BigInteger last = BigInteger.ONE.shiftLeft(all.bitLength() - 1);
            Path thread = Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName();
            // Retry, because taskset fails if threads start or end while it goes through them.
            Command.shell(
                            "for _ in 1 2 3; do taskset -ap \"$1\" \"$2\" && exit; done; exit 1",
                            all.andNot(last).toString(16),
                            ProcessHandle.current().pid())
                    .time();
            Command.of("taskset", "-p", last.toString(16), thread).time();
        }
    }
}
