package dev.cairn.dbfile.internal.companion;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.internal.format.SnapshotOutput;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a companion says of the scan as a whole. It is stored as a u32 of flags and four lists, each a u32 count and
 * then its items as a u32 length and bytes.
 *
 * @param customFilter whether the filter was a program's own, and so is not in the rules
 * @param skipsVirtual whether file systems such as /proc were not entered
 * @param rootIsMountPoint whether the root was the top of a mounted file system
 * @param mountPoints the paths of the mount points below the root, in walk order
 * @param stableInodes whether each file system, by its number in the rows, keeps its inode numbers from one mount to
 *     the next
 */
public record ScanDescription(
        List<String> includes,
        List<String> excludes,
        boolean customFilter,
        boolean oneFileSystem,
        boolean skipsVirtual,
        boolean rootIsMountPoint,
        List<String> mountPoints,
        List<Boolean> stableInodes) {
    private static final int CUSTOM_FILTER = 1;
    private static final int ONE_FILE_SYSTEM = 2;
    private static final int SKIPS_VIRTUAL = 4;
    private static final int ROOT_IS_MOUNT_POINT = 8;

    public ScanDescription withMounts(boolean atRoot, List<String> otherMountPoints, List<Boolean> otherStableInodes) {
        return new ScanDescription(
                includes,
                excludes,
                customFilter,
                oneFileSystem,
                skipsVirtual,
                atRoot,
                otherMountPoints,
                otherStableInodes);
    }

    byte[] toBytes() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        int flags = (customFilter ? CUSTOM_FILTER : 0)
                | (oneFileSystem ? ONE_FILE_SYSTEM : 0)
                | (skipsVirtual ? SKIPS_VIRTUAL : 0)
                | (rootIsMountPoint ? ROOT_IS_MOUNT_POINT : 0);
        putInt(flags, out);
        for (List<String> texts : List.of(includes, excludes, mountPoints)) {
            putInt(texts.size(), out);
            for (String text : texts) {
                putItem(PathBytes.encode(text), out);
            }
        }
        putInt(stableInodes.size(), out);
        for (boolean stable : stableInodes) {
            putItem(new byte[] {(byte) (stable ? 1 : 0)}, out);
        }
        return out.toByteArray();
    }

    private static void putInt(int value, ByteArrayOutputStream out) {
        out.writeBytes(SnapshotOutput.littleEndian(value));
    }

    private static void putItem(byte[] item, ByteArrayOutputStream out) {
        putInt(item.length, out);
        out.writeBytes(item);
    }

    /** Returns null if the bytes are not a description. */
    static @Nullable ScanDescription fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        try {
            int flags = in.getInt();
            ScanDescription description = new ScanDescription(
                    getItems(in).stream().map(PathBytes::decode).toList(),
                    getItems(in).stream().map(PathBytes::decode).toList(),
                    (flags & CUSTOM_FILTER) != 0,
                    (flags & ONE_FILE_SYSTEM) != 0,
                    (flags & SKIPS_VIRTUAL) != 0,
                    (flags & ROOT_IS_MOUNT_POINT) != 0,
                    getItems(in).stream().map(PathBytes::decode).toList(),
                    getItems(in).stream()
                            .map(item -> item.length == 1 && item[0] == 1)
                            .toList());
            boolean belowRoot =
                    description.mountPoints.stream().allMatch(path -> PathBytes.isBelowRoot(PathBytes.encode(path)));
            return belowRoot && !in.hasRemaining() ? description : null;
        } catch (BufferUnderflowException | IllegalArgumentException malformed) {
            return null;
        }
    }

    private static List<byte[]> getItems(ByteBuffer in) {
        List<byte[]> items = new ArrayList<>();
        for (int count = in.getInt(); count > 0; count--) {
            int length = in.getInt();
            if (length < 0 || length > in.remaining()) {
                throw new BufferUnderflowException();
            }
            items.add(new byte[length]);
            in.get(items.getLast());
        }
        return items;
    }
}
