package dev.cairn.core.internal.io;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.tree.PathBytes;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.Objects;

/**
 * A file's owner, group and mode, for giving to another file. Each is given as far as the process and the file system
 * allow: only root can give a file away, and FAT and some network file systems refuse or ignore all three.
 *
 * @param mode the permission bits with the setuid, setgid and sticky bits; negative where the system has none
 */
public record FileAccess(int ownerId, int groupId, int mode) {
    public static final int SETUID = 04000;
    public static final int SETGID = 02000;
    public static final int STICKY = 01000;

    private static final int PRIVATE_FILE = 0600;
    private static final int PRIVATE_DIRECTORY = 0700;
    private static final int OWNER_WRITES = 0200;
    private static final int PERMISSION_BITS = 0777;
    private static final int ALL_BITS = 07777;
    private static final FileAccess NONE = new FileAccess(0, 0, -1);

    public static FileAccess of(Path file, LinkOption... options) throws IOException {
        if (!isSupported(file)) {
            return NONE;
        }
        Map<String, Object> unix = Files.readAttributes(file, "unix:uid,gid,mode", options);
        return new FileAccess(number(unix, "uid"), number(unix, "gid"), number(unix, "mode") & ALL_BITS);
    }

    private static int number(Map<String, Object> attributes, String name) {
        return (Integer) Objects.requireNonNull(attributes.get(name), name);
    }

    private static boolean isSupported(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("unix");
    }

    /**
     * Creates a file that is to get this access later, and is private until then: a change of mode afterwards would not
     * shut out whoever had opened it. Where the file system lets no mode be changed, the file has this one from the
     * start.
     */
    public DiskFile createFile(Disk disk, Path file) throws IOException {
        if (mode < 0) {
            return disk.create(file);
        }
        DiskFile created = disk.create(file, permissions(PRIVATE_FILE));
        if (canReachMode(file, PRIVATE_FILE)) {
            return created;
        }
        created.close();
        disk.delete(file);
        return disk.create(file, permissions(mode | PRIVATE_FILE));
    }

    /** The same for a directory. */
    public void createDirectory(Disk disk, Path directory) throws IOException {
        if (mode < 0) {
            disk.createDirectory(directory);
            return;
        }
        disk.createDirectory(directory, permissions(PRIVATE_DIRECTORY));
        if (!canReachMode(directory, PRIVATE_DIRECTORY)) {
            disk.delete(directory);
            disk.createDirectory(directory, permissions(mode | PRIVATE_DIRECTORY));
        }
    }

    /**
     * Whether a new file's private mode is the final one, or can be changed. Some mounts report success and change
     * nothing, so this tries a real change: it flips the owner's write bit, which opens the file to nobody else.
     */
    private boolean canReachMode(Path file, int privateMode) {
        try {
            if (mode == privateMode) {
                return true;
            }
            int present = of(file, NOFOLLOW_LINKS).mode;
            if (!trySet(file, "mode", present ^ OWNER_WRITES)) {
                return false;
            }
            boolean changed = of(file, NOFOLLOW_LINKS).mode != present;
            return trySet(file, "mode", present) && changed;
        } catch (IOException gone) {
            return true;
        }
    }

    private static FileAttribute<?> permissions(int bits) {
        char[] letters = "rwxrwxrwx".toCharArray();
        for (int at = 0; at < letters.length; at++) {
            letters[at] = (bits & 0400 >> at) == 0 ? '-' : letters[at];
        }
        return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(new String(letters)));
    }

    public FileAccess withMode(int otherMode) {
        return mode < 0 ? this : new FileAccess(ownerId, groupId, otherMode);
    }

    /** Gives a file or a directory the owner, the group and the mode. A later write clears its setuid bit. */
    public void giveTo(Path file) throws IOException {
        FileAccess present = of(file, NOFOLLOW_LINKS);
        if (mode < 0 || present.equals(this)) {
            return;
        }
        // The group comes first, so that the mode never opens the file to another. The owner comes last, because a
        // process may be allowed to give a file away and not to change it afterwards.
        boolean hasGroup = present.groupId == groupId || changeId(file, "gid", groupId);
        int allowed = allowedMode(present.ownerId == ownerId, hasGroup);
        if (allowed != present.mode) {
            trySet(file, "mode", allowed);
        }
        // A change of owner clears the setuid and setgid bits.
        if (present.ownerId != ownerId && changeId(file, "uid", ownerId) && (mode & (SETUID | SETGID)) != 0) {
            trySet(file, "mode", allowedMode(true, hasGroup));
        }
    }

    /** Warns if a file lets in others than this access does, which is that of {@code model}. */
    void warnUnlessKeptBy(Path file, Path model) throws IOException {
        int present = of(file, NOFOLLOW_LINKS).mode;
        if (mode >= 0 && present >= 0 && ((present ^ mode) & PERMISSION_BITS) != 0) {
            String message = "%s: the file system did not keep its mode %o; the new file has %o"
                    .formatted(
                            PathBytes.decode(PathBytes.of(model)), mode & PERMISSION_BITS, present & PERMISSION_BITS);
            System.getLogger("dev.cairn").log(Level.WARNING, message);
        }
    }

    /** Gives a file or a directory the mode alone. */
    public void giveModeTo(Path file) throws IOException {
        FileAccess present = of(file, NOFOLLOW_LINKS);
        int allowed = allowedMode(present.ownerId == ownerId, present.groupId == groupId);
        if (mode >= 0 && present.mode >= 0 && allowed != present.mode) {
            trySet(file, "mode", allowed);
        }
    }

    /** Gives a file, a directory or a link the owner and the group alone. */
    public void giveOwnerTo(Path file) throws IOException {
        FileAccess present = of(file, NOFOLLOW_LINKS);
        if (mode >= 0 && present.groupId != groupId) {
            trySet(file, "gid", groupId);
        }
        if (mode >= 0 && present.ownerId != ownerId) {
            trySet(file, "uid", ownerId);
        }
    }

    /** Drops setuid if the file has another owner, and setgid if it has another group: they would lend other rights. */
    private int allowedMode(boolean hasOwner, boolean hasGroup) {
        return mode & ~(hasOwner ? 0 : SETUID) & ~(hasGroup ? 0 : SETGID);
    }

    /** Reads the ID back, since a mount that ignores the change reports success. */
    private static boolean changeId(Path file, String attribute, int id) throws IOException {
        return trySet(file, attribute, id)
                && (Integer) Files.getAttribute(file, "unix:" + attribute, NOFOLLOW_LINKS) == id;
    }

    private static boolean trySet(Path file, String attribute, int value) throws IOException {
        try {
            Files.setAttribute(file, "unix:" + attribute, value, NOFOLLOW_LINKS);
            return true;
        } catch (NoSuchFileException gone) {
            throw gone;
        } catch (FileSystemException refused) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot set the " + attribute + " of " + file, refused);
            return false;
        }
    }
}
