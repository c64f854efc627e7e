package dev.cairn.core.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.zip.CRC32C;

/**
 * The line of text by which the holder of a {@link PosixLock} names itself in the lock file.
 *
 * <pre>
 * cairn-lock 1 PID START FILE
 * </pre>
 *
 * START tells the process from others that have had its PID, and FILE tells the lock file from its copies. A record is
 * believed only if it equals the one that the living process would write now, so it needs no checksum: one that is
 * damaged, or of another version, is that of an owner who cannot be seen.
 */
final class OwnerRecord {
    private static final String MAGIC_AND_VERSION = "cairn-lock 1 ";

    private OwnerRecord() {}

    static String ofThisProcess(LockFile file) throws IOException {
        return format(LivingProcess.current(), file);
    }

    /** Whether another process that can be seen to live wrote this record, into this very file. */
    static boolean namesLivingOwner(String record, LockFile file) throws IOException {
        long pid;
        try {
            int start = MAGIC_AND_VERSION.length();
            pid = Long.parseLong(record, start, record.indexOf(' ', start), 10);
        } catch (NumberFormatException | IndexOutOfBoundsException damaged) {
            return false;
        }
        LivingProcess owner = LivingProcess.find(pid);
        return owner != null && pid != LivingProcess.current().pid() && record.equals(format(owner, file));
    }

    private static String format(LivingProcess owner, LockFile file) throws IOException {
        // The identity may be a path of any length, so the record holds its checksum.
        CRC32C identity = new CRC32C();
        identity.update(Inode.require(file.path()).key().toString().getBytes(UTF_8));
        return MAGIC_AND_VERSION + owner.pid() + " " + owner.start() + " " + identity.getValue() + "\n";
    }
}
