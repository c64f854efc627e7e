package dev.cairn.dbfile;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.dbfile.SnapshotFormatException.Problem;
import dev.cairn.dbfile.internal.format.Header;
import dev.cairn.dbfile.internal.format.HeaderRebuild;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.OriginBlobs;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.index.SnapshotIndexes;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A planned change to a snapshot's header, which is its first 68 bytes. Planning writes nothing, so it is the dry run.
 * Immutable.
 */
public final class HeaderRepair {
    private final Path file;
    private final byte[] found;
    private final byte[] wanted;

    /**
     * One field that would change.
     *
     * @param field its name, for people
     * @param found its value now
     * @param wanted its value afterwards
     */
    public record Correction(String field, long found, long wanted) {}

    private HeaderRepair(Path file, byte[] found, byte[] wanted) {
        this.file = file;
        this.found = found;
        this.wanted = wanted;
    }

    /**
     * Plans to rebuild the header from the rest of the file, all of which it reads.
     *
     * @throws SnapshotFormatException if the rest is damaged, for a new checksum would only hide that
     */
    public static HeaderRepair rebuild(Path file) throws IOException {
        try (Arena arena = Arena.ofShared()) {
            MappedFile mapped = MappedFile.map(file, arena);
            byte[] found = readHeader(mapped);
            if (passesFullCheck(file)) {
                return new HeaderRepair(file, found, found);
            }
            SnapshotLayout layout = HeaderRebuild.fromBody(mapped);
            new SnapshotIndexes(layout, arena).checkPathsAreDistinct();
            byte[] wanted = layout.header().toBytes();
            if (suggestsBodyDamage(found, wanted)) {
                String detail = "the rest of the header is intact, so an entry has probably changed; scan again";
                throw new SnapshotFormatException(file, Problem.BAD_CHECKSUM, Header.CHECKSUM, detail);
            }
            return new HeaderRepair(file, found, wanted);
        }
    }

    private static boolean passesFullCheck(Path file) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.check();
            return true;
        } catch (SnapshotFormatException damaged) {
            return false;
        }
    }

    /**
     * Only the checksum can show a changed size, mode or time. Damage to the body changes it beyond recognition, and
     * spares its neighbours; damage to the field itself wipes it, leaves most of it, or spills over.
     */
    private static boolean suggestsBodyDamage(byte[] found, byte[] wanted) {
        int from = Header.CHECKSUM;
        int to = from + Integer.BYTES;
        int stored = ByteBuffer.wrap(found).getInt(from);
        int sameBytes = 0;
        for (int i = from; i < to; i++) {
            sameBytes += found[i] == wanted[i] ? 1 : 0;
        }
        boolean neighboursIntact = Arrays.equals(found, from - 2, from, wanted, from - 2, from)
                && Arrays.equals(found, to, to + 4, wanted, to, to + 4);
        return neighboursIntact && stored != 0 && stored != -1 && sameBytes < 3;
    }

    /** Plans to put back a header that {@link #saveCurrent} saved. */
    public static HeaderRepair restore(Path file, Path backup) throws IOException {
        if (!isSavedHeader(backup.toRealPath())) {
            throw new FileSystemException(backup.toString(), null, "not a saved header, which has 68 bytes");
        }
        try (Arena arena = Arena.ofConfined()) {
            return new HeaderRepair(file, readHeader(MappedFile.map(file, arena)), Files.readAllBytes(backup));
        }
    }

    /** Any part of it may have been damaged: the magic number, or the reserved zeros at its end, but hardly both. */
    private static boolean isSavedHeader(Path file) throws IOException {
        if (!Files.isRegularFile(file) || Files.size(file) != Header.BYTES) {
            return false;
        }
        ByteBuffer header = ByteBuffer.wrap(Files.readAllBytes(file));
        return Header.hasMagic(file) || header.getInt(0) == 0 || header.getLong(Header.BYTES - Long.BYTES) == 0;
    }

    /** Refuses a newer file, and one that neither its start nor what follows shows to be a snapshot. */
    private static byte[] readHeader(MappedFile file) throws SnapshotFormatException {
        try {
            Header.read(file);
        } catch (SnapshotFormatException refusal) {
            // Unknown feature bits under a known version are likelier damage; a real feature fails the body's check.
            boolean newerVersion = refusal.problem() == Problem.TOO_NEW && refusal.offset() < Header.CHECKSUM;
            if (newerVersion || !hasOrigin(file)) {
                throw refusal;
            }
        }
        return file.copyOf(0, Header.BYTES);
    }

    private static boolean hasOrigin(MappedFile file) {
        try {
            OriginBlobs.read(file);
            return true;
        } catch (SnapshotFormatException none) {
            return false;
        }
    }

    /** What would change. It is empty if the header is already right. */
    public List<Correction> corrections() {
        List<Correction> corrections = new ArrayList<>();
        for (Header.Field field : Header.FIELDS) {
            if (field.read(found) != field.read(wanted)) {
                corrections.add(new Correction(field.name(), field.read(found), field.read(wanted)));
            }
        }
        return List.copyOf(corrections);
    }

    /** Saves the header as it was found, durably. It replaces an earlier saved header, and no other file. */
    public void saveCurrent(Path backup) throws IOException {
        if (Files.exists(backup) && !isSavedHeader(backup)) {
            throw new FileSystemException(backup.toString(), null, "exists and is not a saved header; move it away");
        }
        try (FileReplacement copy = FileReplacement.replace(Disk.system(), backup)) {
            copy.write(ByteBuffer.wrap(found), 0);
            copy.commit();
        }
    }

    /**
     * Writes the new header in place, and syncs it.
     *
     * @throws IOException also if the header has changed since the plan was made
     */
    public void apply() throws IOException {
        try (DiskFile snapshot = Disk.system().openShared(file)) {
            ByteBuffer current = ByteBuffer.allocate(Header.BYTES);
            snapshot.read(current, 0);
            if (!Arrays.equals(current.array(), found)) {
                throw new FileSystemException(file.toString(), null, "changed since it was examined");
            }
            snapshot.write(ByteBuffer.wrap(wanted), 0);
            snapshot.sync();
        }
    }
}
