package dev.cairn.core.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The sole right to use a directory, which ends with its process.
 *
 * <p>Closing any descriptor of a file drops the process's lock on it, so a second opener in this JVM must be turned away
 * before it opens one. Holders are noted in the system properties, which every class loader shares.
 */
public final class DirectoryLock implements Closeable {
    /** The name of the file that is locked. */
    public static final String FILE_NAME = "lock";

    private final String claim;
    private final FileChannel channel;

    private DirectoryLock(String claim, FileChannel channel) {
        this.claim = claim;
        this.channel = channel;
    }

    /** Returns null if someone else has it. */
    public static @Nullable DirectoryLock tryAcquire(Path directory) throws IOException {
        Object identity =
                Files.readAttributes(directory, BasicFileAttributes.class).fileKey();
        String claim = "dev.cairn.lock." + Objects.requireNonNullElse(identity, directory.toRealPath());
        if (System.getProperties().putIfAbsent(claim, directory.toString()) != null) {
            return null;
        }
        FileChannel channel = null;
        DirectoryLock lock = null;
        try {
            channel =
                    FileChannel.open(directory.resolve(FILE_NAME), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            lock = channel.tryLock() == null ? null : new DirectoryLock(claim, channel);
            return lock;
        } finally {
            if (lock == null) {
                release(claim, channel);
            }
        }
    }

    private static void release(String claim, @Nullable FileChannel channel) throws IOException {
        try {
            if (channel != null) {
                channel.close();
            }
        } finally {
            System.getProperties().remove(claim);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        if (channel.isOpen()) {
            release(claim, channel);
        }
    }
}
