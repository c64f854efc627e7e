package dev.cairn.core.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Has gcc hold our constants against the kernel's headers for both architectures, which are alike in their C types. */
class SystemHeadersCheck {
    private static final String PRELUDE = """
            #include <asm/unistd.h>
            #include <linux/errno.h>
            #include <linux/fcntl.h>
            #include <linux/mman.h>
            #include <linux/openat2.h>
            #include <linux/stat.h>
            #define STATX(field) __builtin_offsetof(struct statx, field)
            """;

    /** The C for each constant that has another name there. */
    private static final Map<String, String> EXPRESSIONS = Map.ofEntries(
            Map.entry("OPENAT2", "__NR_openat2"),
            Map.entry("OPEN_HOW_BYTES", "sizeof(struct open_how)"),
            Map.entry("STATX_BYTES", "sizeof(struct statx)"),
            Map.entry("STATX_MASK", "STATX(stx_mask)"),
            Map.entry("STATX_LINKS", "STATX(stx_nlink)"),
            Map.entry("STATX_OWNER", "STATX(stx_uid)"),
            Map.entry("STATX_GROUP", "STATX(stx_gid)"),
            Map.entry("STATX_INODE", "STATX(stx_ino)"),
            Map.entry("STATX_SECTORS", "STATX(stx_blocks)"),
            Map.entry("STATX_BORN", "STATX(stx_btime)"),
            Map.entry("STATX_CHANGED", "STATX(stx_ctime)"),
            Map.entry("STATX_MODE", "STATX(stx_mode)"),
            Map.entry("STATX_SIZE", "STATX(stx_size)"),
            Map.entry("STATX_MTIME_SECONDS", "STATX(stx_mtime.tv_sec)"),
            Map.entry("STATX_MTIME_NANOS", "STATX(stx_mtime.tv_nsec)"),
            Map.entry("STATX_DEVICE", "STATX(stx_dev_major)"),
            Map.entry("FLOCK_BYTES", "sizeof(struct flock)"),
            Map.entry("FLOCK_TYPE", "__builtin_offsetof(struct flock, l_type)"),
            Map.entry("FLOCK_START", "__builtin_offsetof(struct flock, l_start)"),
            Map.entry("PROT_READ_WRITE", "PROT_READ | PROT_WRITE"),
            Map.entry("MAP_PRIVATE_ANONYMOUS", "MAP_PRIVATE | MAP_ANONYMOUS"),
            Map.entry("DIRENT_LENGTH", "__builtin_offsetof(struct dirent64, d_reclen)"),
            Map.entry("DIRENT_TYPE", "__builtin_offsetof(struct dirent64, d_type)"),
            Map.entry("DIRENT_NAME", "__builtin_offsetof(struct dirent64, d_name)"));

    @Test
    void x8664() throws Exception {
        assertKernelAgrees(LinuxAbi.X86_64, "/usr/include/x86_64-linux-gnu", "/usr/include");
    }

    @Test
    void arm64() throws Exception {
        assertKernelAgrees(LinuxAbi.ARM64, "/usr/aarch64-linux-gnu/include");
    }

    /** The kernel does not export its record, and the C library's is the same bytes. */
    @Test
    void directoryRecords() throws Exception {
        String source = "#define _GNU_SOURCE\n#include <dirent.h>\n"
                + constants(LinuxDirectoryReader.class, "DIRENT_.*|DT_.*|PATH_MAX");
        assertCompiles(source, List.of());
    }

    private static void assertKernelAgrees(LinuxAbi abi, String... includes) throws Exception {
        String source = PRELUDE
                + assertion("__NR_read", abi.read())
                + assertion("__NR_close", abi.close())
                + assertion("__NR_fcntl", abi.fcntl())
                + assertion("__NR_openat", abi.openat())
                + assertion("__NR_getdents64", abi.getdents64())
                + assertion("__NR_statx", abi.statx())
                + assertion("__NR_readlinkat", abi.readlinkat())
                + assertion("O_DIRECTORY", abi.directoryFlag())
                + assertion("O_NOFOLLOW", abi.noFollowFlag())
                + assertion("__builtin_offsetof(struct open_how, resolve)", 16)
                + constants(Syscalls.class, "(AT|F|O|RESOLVE|STATX|OPEN)_.*|OPENAT2")
                + constants(LinuxLockDescriptor.class, "(F|FLOCK)_.*")
                + constants(Errno.class, "E.*")
                + constants(LinuxDirectoryReader.class, "STATX_.*")
                + constants(Class.forName("dev.cairn.core.internal.memory.LinuxMemory"), "(PROT|MADV|MAP_PRIVATE)_.*");
        List<String> options = new ArrayList<>(List.of("-nostdinc"));
        for (String directory : includes) {
            options.add("-I" + directory);
        }
        assertCompiles(source, options);
    }

    private static String constants(Class<?> owner, String names) throws IllegalAccessException {
        StringBuilder assertions = new StringBuilder();
        for (Field field : owner.getDeclaredFields()) {
            if (field.getName().matches(names)) {
                field.setAccessible(true);
                assertions.append(
                        assertion(EXPRESSIONS.getOrDefault(field.getName(), field.getName()), field.getLong(null)));
            }
        }
        assertThat(assertions).as(names).isNotEmpty();
        return assertions.toString();
    }

    private static String assertion(String expression, long value) {
        return "_Static_assert((%s) == %d, \"\");\n".formatted(expression, value);
    }

    private static void assertCompiles(String source, List<String> options) throws Exception {
        List<String> command = new ArrayList<>(List.of("gcc", "-fsyntax-only", "-x", "c", "-"));
        command.addAll(options);
        Process gcc = new ProcessBuilder(command).redirectErrorStream(true).start();
        try (OutputStream in = gcc.getOutputStream()) {
            in.write(source.getBytes(UTF_8));
        }
        String messages = new String(gcc.getInputStream().readAllBytes(), UTF_8);
        assertThat(gcc.waitFor()).as("%s%n%s", messages, source).isZero();
    }
}
