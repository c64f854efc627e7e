package dev.cairn.dbfile;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.dbfile.SnapshotFormatException.Problem;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.Header;
import dev.cairn.dbfile.internal.format.HeaderRebuild;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.OriginBlobs;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.index.WalkOrder;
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
 * A planned change to a snapshot's header, which is its first 68 bytes. Planning writes nothing, so a plan that is
 * never {@linkplain #apply applied} serves as a dry run. Immutable.
 *
 * {@snippet :
 * HeaderRepair repair = HeaderRepair.rebuild(file);
 * if (!repair.corrections().isEmpty()) {
 *     repair.saveCurrent(backup);
 *     repair.apply();
 * }
 * }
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
     * @throws SnapshotFormatException if the file is no snapshot or is too new, or if the damage lies beyond the
     *     header, where a new checksum would only hide it
     */
    public static HeaderRepair rebuild(Path file) throws IOException {
        try (Arena arena = Arena.ofShared()) {
            MappedFile mapped = MappedFile.map(file, arena, SnapshotFormatException.FACTORY);
            byte[] found = readHeader(mapped);
            if (passesFullCheck(file)) {
                return new HeaderRepair(file, found, found);
            }
            SnapshotLayout layout = HeaderRebuild.fromBody(mapped);
            WalkOrder.checkPathsAreDistinct(layout);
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
     * Guesses whether a checksum mismatch comes from damage to the entries, and not to the checksum field. Nothing but
     * the checksum can reveal a changed size, mode or time, so the two cases can be told apart only by the pattern of
     * wrong bytes. Damaged entries give an unrelated checksum while the bytes around the field stay intact. Damage to
     * the field itself fills it with zeros or ones, leaves most of its bytes right, or spills over into its neighbours.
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

    /**
     * Plans to put back a header that {@link #saveCurrent} saved.
     *
     * @throws SnapshotFormatException if {@code file} is no snapshot, or has a newer format version
     * @throws IOException if {@code backup} is not a saved header, or either file cannot be read
     */
    public static HeaderRepair restore(Path file, Path backup) throws IOException {
        if (!isSavedHeader(backup.toRealPath())) {
            throw new FileSystemException(backup.toString(), null, "not a saved header, which has 68 bytes");
        }
        try (Arena arena = Arena.ofConfined()) {
            return new HeaderRepair(
                    file,
                    readHeader(MappedFile.map(file, arena, SnapshotFormatException.FACTORY)),
                    Files.readAllBytes(backup));
        }
    }

    /** A saved header may be damaged, so one sign is enough: the magic, zeros in its place, or zeros at the end. */
    private static boolean isSavedHeader(Path file) throws IOException {
        if (!Files.isRegularFile(file) || Files.size(file) != Header.BYTES) {
            return false;
        }
        ByteBuffer header = ByteBuffer.wrap(Files.readAllBytes(file));
        return Header.hasMagic(file) || header.getInt(0) == 0 || header.getLong(Header.BYTES - Long.BYTES) == 0;
    }

    /** Reads a header even if it is damaged. It throws for a newer version, or if no origin follows either. */
    private static byte[] readHeader(MappedFile file) throws FormatException {
        try {
            Header.read(file);
        } catch (SnapshotFormatException refusal) {
            // Unknown features under a known version are probably damage. Real ones would fail the check of the body.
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
        } catch (FormatException none) {
            return false;
        }
    }

    /** The fields that {@link #apply} would change. The list is empty if the header is already right. */
    public List<Correction> corrections() {
        List<Correction> corrections = new ArrayList<>();
        for (Header.Field field : Header.FIELDS) {
            if (field.read(found) != field.read(wanted)) {
                corrections.add(new Correction(field.name(), field.read(found), field.read(wanted)));
            }
        }
        return List.copyOf(corrections);
    }

    /**
     * Durably saves the header as it was when the plan was made, for {@link #restore}. An earlier saved header is
     * replaced.
     *
     * @throws IOException if {@code backup} exists and is not a saved header, or cannot be written
     */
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
     * @throws IOException if the header has changed since the plan was made, or cannot be written
     */
    public void apply() throws IOException {
        try (DiskFile snapshot = Disk.system().openShared(file)) {
            ByteBuffer current = ByteBuffer.allocate(Header.BYTES);
            snapshot.read(current, 0);
            if (!Arrays.equals(current.array(), found)) {
                throw new FileSystemException(file.toString(), null, "changed since it was examined");
            }
            snapshot.write(ByteBuffer.wrap(wanted), 0);
            snapshot.syncIfSupported();
        }
    }
}
