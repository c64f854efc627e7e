package dev.cairn.core.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The open lock file. It is empty, or holds the record by which the holder of a {@link PosixLock} names itself, padded
 * with zeros. Nothing is synced, since no owner outlives the machine.
 *
 * <pre>
 * cairn-lock 1 PID START FILE
 * </pre>
 *
 * START tells the process from others that have had its PID, and FILE tells the lock file from its copies. A record is
 * believed only if it equals the one that the living process would write now, so it needs no checksum: one that is
 * damaged, or of another version, is that of an owner who cannot be seen.
 */
final class LockFile extends SharedFile {
    /** Far beyond the record, so that the file can be read and copied where locks are mandatory. */
    static final long FIRST_LOCKED_BYTE = 1L << 30;

    private static final int RECORD_BYTES = 256;
    private static final String MAGIC_AND_VERSION = "cairn-lock 1 ";

    LockFile(Path path) throws IOException {
        super(path, CREATE, READ, WRITE);
    }

    /** Takes a POSIX lock, or returns null if someone else has that byte. */
    @Nullable
    FileLock tryLockByte(long position) throws IOException {
        try {
            return channel.tryLock(position, 1, false);
        } catch (OverlappingFileLockException heldInThisJvm) {
            // A copy of a directory that was made of hard links shares its lock file with the original.
            return null;
        } catch (IOException noLocksHere) {
            throw Failures.naming(path, new IOException("cannot be locked: " + noLocksHere.getMessage(), noLocksHere));
        }
    }

    /** Returns the empty string if there is no record. */
    String readRecord() throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(RECORD_BYTES);
        int length = read(bytes, 0);
        while (length > 0 && bytes.get(length - 1) == 0) {
            length--;
        }
        return new String(bytes.array(), 0, length, ISO_8859_1);
    }

    /** Returns false if it could not be written. A store on a full disk must still open, so that space can be freed. */
    boolean tryWriteRecord(String record) {
        assert record.length() <= RECORD_BYTES : record;
        try {
            write(ByteBuffer.wrap(Arrays.copyOf(record.getBytes(ISO_8859_1), RECORD_BYTES)), 0);
            return true;
        } catch (IOException full) {
            return false;
        }
    }

    /** Keeps the file's block if it can, so that the next record finds room on a full disk. */
    void blankRecord() throws IOException {
        if (!tryWriteRecord("")) {
            // A file system that copies on write needs space even to overwrite.
            truncate(0);
        }
    }

    String recordOfThisProcess() throws IOException {
        return recordOf(LivingProcess.current());
    }

    /** Whether another process that can be seen to live wrote this record, into this very file. */
    boolean namesLivingOwner(String record) throws IOException {
        long pid;
        try {
            int start = MAGIC_AND_VERSION.length();
            pid = Long.parseLong(record, start, record.indexOf(' ', start), 10);
        } catch (NumberFormatException | IndexOutOfBoundsException damaged) {
            return false;
        }
        LivingProcess owner = LivingProcess.find(pid);
        return owner != null && pid != LivingProcess.current().pid() && record.equals(recordOf(owner));
    }

    private String recordOf(LivingProcess owner) throws IOException {
        // The identity may be a path of any length, so the record holds its checksum.
        CRC32C identity = new CRC32C();
        identity.update(Inode.require(path).key().toString().getBytes(UTF_8));
        return MAGIC_AND_VERSION + owner.pid() + " " + owner.start() + " " + identity.getValue() + "\n";
    }
}
