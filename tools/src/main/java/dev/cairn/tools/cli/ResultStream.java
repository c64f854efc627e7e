package dev.cairn.tools.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import org.agrona.UnsafeApi;

/**
 * Where results go. The launcher keeps the JVM's own messages out of them by pointing descriptor 1 at stderr, and names
 * the descriptor that has the real stdout in a property.
 */
final class ResultStream {
    private static final int STDOUT = 1;

    private ResultStream() {}

    static int descriptor() {
        return Integer.getInteger("cairn.stdout", STDOUT);
    }

    /** Opening {@code /dev/fd/N} would not do: it fails for a socket, and gives a file a position of its own. */
    static FileOutputStream open(int descriptor) {
        if (descriptor == STDOUT) {
            return new FileOutputStream(FileDescriptor.out);
        }
        // Reflection would generate classes for this one write, which costs every command several milliseconds.
        FileDescriptor inherited = new FileDescriptor();
        UnsafeApi.putInt(inherited, UnsafeApi.objectFieldOffset(FileDescriptor.class, "fd"), descriptor);
        return new FileOutputStream(inherited);
    }
}
