package dev.cairn.core.internal.tree;

import org.jspecify.annotations.Nullable;

/** The numbers that differ between Linux architectures, from {@code asm/unistd.h} and {@code asm/fcntl.h}. */
record LinuxAbi(
        int read,
        int close,
        int fcntl,
        int openat,
        int getdents64,
        int statx,
        int readlinkat,
        int directoryFlag,
        int noFollowFlag) {
    static final LinuxAbi X86_64 = new LinuxAbi(0, 3, 72, 257, 217, 332, 267, 0200000, 0400000);
    static final LinuxAbi ARM64 = new LinuxAbi(63, 57, 25, 56, 61, 291, 78, 040000, 0100000);

    /** This machine's numbers, or null if it is not one that we call directly. */
    static @Nullable LinuxAbi current() {
        if (!"Linux".equals(System.getProperty("os.name"))) {
            return null;
        }
        return switch (System.getProperty("os.arch", "")) {
            case "amd64" -> X86_64;
            case "aarch64" -> ARM64;
            default -> null;
        };
    }
}
