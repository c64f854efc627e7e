package dev.cairn.core.internal.io;

import static dev.cairn.core.internal.io.LockProcess.Kind.FIRST_RELEASE;
import static dev.cairn.core.internal.io.LockProcess.Kind.NATIVE;
import static dev.cairn.core.internal.io.LockProcess.Kind.PORTABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cairn.core.internal.io.LockProcess.Kind;
import dev.cairn.core.internal.tree.PathBytes;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@EnabledOnOs(OS.LINUX)
class DirectoryLockTest {
    /** Shared by the tests, since starting a JVM takes longer than most of them. */
    private static final Map<Kind, LockProcess> OPENERS = new EnumMap<>(Kind.class);

    @TempDir
    Path directory;

    @BeforeAll
    static void startOpeners() throws IOException {
        for (Kind kind : Kind.values()) {
            OPENERS.put(kind, new LockProcess(kind));
        }
    }

    @AfterAll
    static void endOpeners() {
        OPENERS.values().forEach(LockProcess::close);
    }

    @ParameterizedTest
    @EnumSource(names = {"NATIVE", "PORTABLE"})
    void aHolderThatReadsItsLockFileKeepsEveryoneOut(Kind kind) throws Exception {
        try (LockProcess holder = holding(kind)) {
            for (Kind opener : Kind.values()) {
                holder.tell("read");
                if (kind == PORTABLE && opener == FIRST_RELEASE) {
                    // That release knows nothing of records, so only the renewal stops it.
                    await(this::isLockedInKernel);
                }
                assertRefused(opener);
            }
            holder.tell("release");
            assertNoRecord();
            assertAdmitted(Kind.values());
        }
    }

    /** This holder does not read its lock file, since nothing would then be left to show that it is there. */
    @Test
    void theFirstReleaseKeepsEveryoneOut() throws Exception {
        try (LockProcess holder = holding(FIRST_RELEASE)) {
            assertRefused(Kind.values());
            holder.tell("release");
            assertAdmitted(Kind.values());
        }
    }

    @Test
    void renewalLeavesNoGap() throws Exception {
        try (LockProcess _ = holding(PORTABLE)) {
            long end = System.nanoTime() + 6 * PosixLock.RENEWAL_MILLIS * 1_000_000;
            while (System.nanoTime() < end) {
                assertThat(isLockedInKernel()).isTrue();
            }
        }
    }

    @Test
    void aStoppedHolderIsKnownByItsRecord() throws Exception {
        try (LockProcess holder = holding(PORTABLE)) {
            stopWithoutKernelLock(holder, holder.pid());
            assertRefused(NATIVE, PORTABLE);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"NATIVE", "PORTABLE"})
    void theLockDiesWithItsProcess(Kind kind) throws Exception {
        holding(kind).kill();
        assertAdmitted(kind);
        assertNoRecord();
    }

    @Test
    void aKilledHolderThatNobodyReapsHoldsNothing() throws Exception {
        try (LockProcess holder = holding(PORTABLE, "sh", "-c", "exec 3<&0; \"$@\" <&3 & exec sleep 120", "sh")) {
            long pid = Long.parseLong(holder.ask("pid"));
            signal("KILL", pid);
            await(() -> isInState(pid, 'Z') && !isLockedInKernel());
            assertAdmitted(NATIVE);
            assertNoRecord();
        }
    }

    @Test
    void aCopyOfALockedDirectoryIsFree(@TempDir Path copy) throws Exception {
        try (LockProcess _ = holding(PORTABLE);
                DirectoryLock lock = DirectoryLock.tryAcquire(copyLockFileInto(copy))) {
            assertThat(lock).isNotNull();
            assertRefused(Kind.values());
        }
    }

    @Test
    void aHolderInAnotherPidNamespaceShowsItselfByRenewing() throws Exception {
        String unshare = "unshare --user --map-root-user --pid --fork --kill-child --mount-proc";
        assumeTrue(shell(unshare + " true") == 0, "namespaces are permitted");
        try (LockProcess holder = holding(PORTABLE, unshare.split(" "))) {
            assertThat(holder.ask("pid")).isEqualTo("1");
            long pid = ProcessHandle.of(holder.pid())
                    .orElseThrow()
                    .children()
                    .findFirst()
                    .orElseThrow()
                    .pid();
            for (Kind opener : List.of(NATIVE, PORTABLE)) {
                // The holder wakes only after the opener has found the kernel's lock free.
                stopWithoutKernelLock(holder, pid);
                Process waker = new ProcessBuilder("sh", "-c", "sleep 0.25; kill -CONT " + pid).start();
                assertRefused(opener);
                assertThat(waker.waitFor()).isZero();
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"NATIVE", "PORTABLE"})
    void anInterruptNeitherDropsTheLockNorLeavesTheRecord(Kind kind) throws Exception {
        try (LockProcess holder = new LockProcess(kind)) {
            holder.tell("interrupt");
            assertThat(holder.tryAcquire(directory)).isTrue();
            holder.tell("interrupt");
            holder.tell("read");
            await(this::isLockedInKernel);
            assertRefused(Kind.values());
            holder.tell("release");
            assertThat(holder.ask("interrupted")).isEqualTo("true");
            assertNoRecord();
            assertAdmitted(Kind.values());
        }
    }

    @Test
    void aDamagedRecordIsWaitedOutEvenByAnInterruptedThread() throws Exception {
        Files.writeString(lockFile(), "cairn-lock 1 ?");
        long start = System.nanoTime();
        Thread.currentThread().interrupt();
        try (DirectoryLock lock = DirectoryLock.tryAcquire(directory)) {
            assertThat(lock).isNotNull();
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(System.nanoTime() - start).isGreaterThan(900_000_000L);
        assertNoRecord();
    }

    @Test
    void aRecordNamesNoOwnerIfItsPidIsReusedOrOurs() throws Exception {
        try (LockProcess _ = holding(PORTABLE);
                LockFile file = new LockFile(lockFile())) {
            String record = file.readRecord();
            assertThat(file.namesLivingOwner(record)).isTrue();
            assertThat(file.namesLivingOwner(record.replace("@", "0@"))).isFalse();
            assertThat(file.namesLivingOwner(file.recordOfThisProcess())).isFalse();
        }
    }

    @Test
    void closingKeepsTheBlockOfTheRecord() throws Exception {
        assertAdmitted(PORTABLE);
        assertThat(Files.readAllBytes(lockFile())).isNotEmpty().containsOnly(0);
    }

    @Test
    void aSecondOpenerInThisJvmIsRefusedUntilTheFirstCloses() throws Exception {
        Path notUtf8 = Files.createDirectory(directory.resolve(PathBytes.toPath(new byte[] {'d', (byte) 0xFF})));
        DirectoryLock first = DirectoryLock.tryAcquire(notUtf8);
        assertThat(DirectoryLock.tryAcquire(notUtf8)).isNull();
        first.close();
        try (DirectoryLock second = DirectoryLock.tryAcquire(notUtf8)) {
            assertThat(second).isNotNull();
            first.close();
            assertThat(DirectoryLock.tryAcquire(notUtf8)).isNull();
        }
    }

    @Test
    void aFailureNamesTheFileAndLeavesNoClaim() throws Exception {
        assertThatThrownBy(() -> DirectoryLock.tryAcquire(directory.resolve("missing")))
                .isInstanceOf(NoSuchFileException.class);
        Files.createDirectory(lockFile());
        assertThatThrownBy(() -> DirectoryLock.tryAcquire(directory))
                .isInstanceOf(FileSystemException.class)
                .hasMessageContaining(lockFile().toString());
        Files.delete(lockFile());
        try (DirectoryLock lock = DirectoryLock.tryAcquire(directory)) {
            assertThat(lock).isNotNull();
        }
    }

    private Path lockFile() {
        return directory.resolve(DirectoryLock.FILE_NAME);
    }

    private Path copyLockFileInto(Path other) throws IOException {
        Files.copy(lockFile(), other.resolve(DirectoryLock.FILE_NAME));
        return other;
    }

    private LockProcess holding(Kind kind, String... wrapper) throws IOException {
        LockProcess holder = new LockProcess(kind, wrapper);
        assertThat(holder.tryAcquire(directory)).isTrue();
        return holder;
    }

    private void assertRefused(Kind... openers) throws IOException {
        for (Kind kind : openers) {
            assertThat(OPENERS.get(kind).tryAcquire(directory))
                    .as("%s gets in", kind)
                    .isFalse();
        }
    }

    private void assertAdmitted(Kind... openers) throws IOException {
        for (Kind kind : openers) {
            assertThat(OPENERS.get(kind).tryAcquire(directory))
                    .as("%s gets in", kind)
                    .isTrue();
            OPENERS.get(kind).tell("release");
        }
    }

    private void assertNoRecord() throws IOException {
        assertThat(Files.readString(lockFile())).matches("\0*");
    }

    private boolean isLockedInKernel() throws IOException {
        try (Closeable lock = LockProcess.lockAsFirstRelease(directory)) {
            return lock == null;
        }
    }

    /** Tries again whenever a renewal comes between the read and the signal. */
    private void stopWithoutKernelLock(LockProcess holder, long pid) throws Exception {
        await(() -> {
            signal("CONT", pid);
            holder.tell("read");
            signal("STOP", pid);
            await(() -> isInState(pid, 'T'));
            Thread.sleep(20); // Each thread stops on its own.
            return !isLockedInKernel();
        });
    }

    private static boolean isInState(long pid, char state) throws IOException {
        return Files.readString(Path.of("/proc/" + pid + "/stat")).contains(") " + state + " ");
    }

    private static void signal(String name, long pid) throws Exception {
        assertThat(shell("kill -" + name + " " + pid)).isZero();
    }

    private static int shell(String command) throws Exception {
        return new ProcessBuilder("sh", "-c", command).start().waitFor();
    }

    private static void await(Callable<Boolean> condition) throws Exception {
        long deadline = System.nanoTime() + 20_000_000_000L;
        while (!condition.call()) {
            assertThat(deadline - System.nanoTime()).as("the time left to wait").isPositive();
            Thread.sleep(5);
        }
    }
}
