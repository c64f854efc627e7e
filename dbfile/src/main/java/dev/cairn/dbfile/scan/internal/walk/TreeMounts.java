package dev.cairn.dbfile.scan.internal.walk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.core.internal.tree.MountTable;
import dev.cairn.core.internal.tree.MountTable.Mount;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.companion.ScanDescription;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The file systems of one tree: where they are mounted, and which of them a walk has met. Safe for many threads. */
public final class TreeMounts {
    /** The system's mounts below the root, by relative path in ISO 8859-1, which has a character for each byte. */
    private final Map<String, Mount> listed = new HashMap<>();

    /** The lengths of those paths, which rule out almost every entry without a lookup. */
    private final BitSet listedLengths = new BitSet();

    private final Set<Long> mountedTwice = new HashSet<>();
    private final boolean rootMounted;

    // Guarded by this object's lock.
    private MountTable table;
    private final Set<Long> devicesSought = new HashSet<>();
    private final Map<Long, Integer> numbers = new HashMap<>();
    private final List<Boolean> stableInodes = new ArrayList<>();
    private final Set<BytePath> met = new TreeSet<>();

    public TreeMounts(Path root, MountTable table) throws IOException {
        this.table = table;
        String realRoot = new String(PathBytes.of(root.toRealPath()), ISO_8859_1);
        String prefix = realRoot.endsWith("/") ? realRoot : realRoot + "/";
        Set<Long> devices = new HashSet<>();
        boolean atRoot = false;
        for (Mount mount : table.mounts()) {
            atRoot |= mount.path().equals(realRoot);
            boolean below =
                    mount.path().length() > prefix.length() && mount.path().startsWith(prefix);
            if (below) {
                listed.put(mount.path().substring(prefix.length()), mount);
                listedLengths.set(mount.path().length() - prefix.length());
            } else if (prefix.startsWith(mount.path().endsWith("/") ? mount.path() : mount.path() + "/")) {
                devices.add(mount.device());
            }
        }
        rootMounted = atRoot;
        for (Mount mount : listed.values()) {
            if (!devices.add(mount.device())) {
                mountedTwice.add(mount.device());
            }
        }
    }

    /** The mount points that the system lists below the root, whether or not a walk would meet them. */
    public List<BytePath> listedPaths() {
        return listed.keySet().stream()
                .map(path -> BytePath.of(path.getBytes(ISO_8859_1)))
                .toList();
    }

    /** Whether a file with a single link may still have two names in the tree, through a bind mount. */
    public boolean isMountedTwice(long device) {
        return !mountedTwice.isEmpty() && mountedTwice.contains(device);
    }

    /** What is mounted at an entry. */
    enum Mounted {
        NOTHING,
        DISK,
        /** A file system whose files the kernel makes up as they are read. */
        VIRTUAL,
        /** A placeholder, on which a disk is mounted as soon as it is entered. */
        ON_DEMAND
    }

    /** Notes an entry if it is a mount point. */
    Mounted visit(byte[] path, FileStatus entry, long parentDevice) {
        Mount mount = listedLengths.get(path.length) ? listed.get(new String(path, ISO_8859_1)) : null;
        boolean otherDevice = entry.device() != parentDevice;
        // The table also lists mounts that a later one has covered. The entry then has its parent's device instead.
        if (mount != null && (otherDevice || entry.device() == mount.device())) {
            note(path);
            return mount.isVirtual() && entry.device() == mount.device() ? Mounted.VIRTUAL : kindOn(entry.device());
        }
        if (otherDevice && entry.isDirectory() && isUnlistedMount(entry.device())) {
            note(path);
            return kindOn(entry.device());
        }
        return Mounted.NOTHING;
    }

    private synchronized Mounted kindOn(long device) {
        Mount mount = mountOf(device);
        return mount != null && mount.type().equals("autofs") ? Mounted.ON_DEMAND : Mounted.DISK;
    }

    private synchronized void note(byte[] path) {
        met.add(BytePath.of(path));
    }

    /** Whether an unlisted device is a mount made since the table was read, and not, say, a Btrfs subvolume. */
    private synchronized boolean isUnlistedMount(long device) {
        return table.mounts().isEmpty() || mountOf(device) != null;
    }

    private @Nullable Mount mountOf(long device) {
        Mount found = findIn(table, device);
        if (found == null && !table.mounts().isEmpty() && devicesSought.add(device)) {
            table = MountTable.read();
            found = findIn(table, device);
        }
        return found;
    }

    private static @Nullable Mount findIn(MountTable table, long device) {
        for (Mount mount : table.mounts()) {
            if (mount.device() == device) {
                return mount;
            }
        }
        return null;
    }

    /** The number by which the companion knows a file's file system. */
    synchronized int numberOf(FileStatus file) {
        Integer number = numbers.get(file.device());
        if (number == null) {
            Mount mount = mountOf(file.device());
            number = stableInodes.size();
            numbers.put(file.device(), number);
            stableInodes.add(file.inode() != 0 && (mount == null || mount.hasStableInodes()));
        }
        return number;
    }

    /** Completes the description of a scan with the file systems that its walk has met. */
    public synchronized ScanDescription addTo(ScanDescription description) {
        return description.withMounts(
                rootMounted, met.stream().map(BytePath::toString).toList(), List.copyOf(stableInodes));
    }

    /** The mount points that the walk has met, in walk order. */
    public synchronized List<BytePath> met() {
        return List.copyOf(met);
    }
}
