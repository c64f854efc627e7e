package dev.cairn.core.internal.tree;

import dev.cairn.core.internal.bytes.LittleEndian;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Reads a tree with {@code openat}, {@code getdents64} and {@code statx}.
 *
 * <p>What the kernel returns is copied to an array in one piece and decoded there, which is quick before the JIT has
 * warmed up. Many scans end before it has. Every {@link LinuxAbi} is little-endian.
 */
final class LinuxDirectoryReader implements DirectoryReader {
    private static final int PATH_MAX = 4096;
    private static final int TRANSFER_BYTES = 64 * 1024;
    private static final int NONE = -1;
    private static final byte[] EMPTY = {};
    private static final byte[] SELF = {'.'};

    // struct linux_dirent64: u64 inode, u64 next, u16 record length, u8 type, name ending in NUL
    private static final int DIRENT_LENGTH = 16;
    private static final int DIRENT_TYPE = 18;
    private static final int DIRENT_NAME = 19;
    private static final byte DT_UNKNOWN = 0;
    private static final byte DT_DIR = 4;

    // struct statx, which is the same on every architecture
    private static final int STATX_MASK = 0;
    private static final int STATX_LINKS = 16;
    private static final int STATX_OWNER = 20;
    private static final int STATX_GROUP = 24;
    private static final int STATX_MODE = 28;
    private static final int STATX_INODE = 32;
    private static final int STATX_SIZE = 40;
    private static final int STATX_SECTORS = 48;
    private static final int STATX_BORN = 80;
    private static final int STATX_CHANGED = 96;
    private static final int STATX_MTIME_SECONDS = 112;
    private static final int STATX_MTIME_NANOS = 120;
    private static final int STATX_DEVICE = 136;

    // The bits of stx_mask that say which fields the file system has filled in
    private static final int STATX_NLINK = 0x4;
    private static final int STATX_CTIME = 0x80;
    private static final int STATX_INO = 0x100;
    private static final int STATX_BLOCKS = 0x400;
    private static final int STATX_BTIME = 0x800;

    private final Arena arena = Arena.ofConfined();
    private final Syscalls calls = new Syscalls(arena);
    private final Buffer cString = new Buffer(arena, PATH_MAX);
    private final Buffer statx = new Buffer(arena, Syscalls.STATX_BYTES);
    private final Buffer transfer = new Buffer(arena, TRANSFER_BYTES);
    private final byte[] dirents = new byte[TRANSFER_BYTES];
    private final byte[] fields = new byte[Syscalls.STATX_BYTES];
    private final Path root;
    private final boolean useOpenat2;

    private int rootDescriptor = NONE;
    private int current = NONE;
    private byte[] currentPath = EMPTY;
    private boolean listed;

    LinuxDirectoryReader(Path root) throws IOException {
        this(root, Syscalls.hasOpenat2());
    }

    LinuxDirectoryReader(Path root, boolean useOpenat2) throws IOException {
        this.root = root;
        this.useOpenat2 = useOpenat2;
        try {
            byte[] path = PathBytes.of(root.toAbsolutePath());
            rootDescriptor = check(calls.openRoot(toCString(path, 0, path.length)), EMPTY);
            enter(EMPTY);
        } catch (IOException | RuntimeException failure) {
            close();
            throw failure;
        }
    }

    @Override
    public void enter(byte[] path) throws IOException {
        requireOpen(rootDescriptor);
        PathBytes.requireBelowRoot(path);
        leave();
        currentPath = path;
        byte[] route = path.length == 0 ? SELF : path;
        for (int from = 0; from < route.length; ) {
            int to = endOfStep(route, from);
            int parent = current == NONE ? rootDescriptor : current;
            boolean traverseOnly = to < route.length;
            int opened;
            try {
                long step = toCString(route, from, to);
                opened = useOpenat2
                        ? calls.openWithoutLinks(parent, step, traverseOnly)
                        : calls.openChild(parent, step, traverseOnly);
            } finally {
                leave();
            }
            current = check(opened == -Errno.ELOOP ? -Errno.ENOTDIR : opened, EMPTY);
            from = to + 1;
        }
    }

    /**
     * Where the part of a path that one call can open ends. {@code openat2} can refuse links along a whole path, so it
     * takes many names at once, up to {@code PATH_MAX}. Plain {@code openat} refuses a link only as the last name, so
     * it takes one at a time.
     */
    private int endOfStep(byte[] path, int from) {
        if (useOpenat2 && path.length - from < PATH_MAX) {
            return path.length;
        }
        int end = useOpenat2 ? from + PATH_MAX / 2 : from;
        while (end < path.length && path[end] != '/') {
            end++;
        }
        return end;
    }

    @Override
    public List<byte[]> list() throws IOException {
        List<byte[]> names = new ArrayList<>();
        forEachName((name, _, _) -> names.add(name));
        return names;
    }

    @Override
    public List<Child> listWithKinds() throws IOException {
        List<Child> children = new ArrayList<>();
        forEachName((name, type, inode) -> {
            if (type == DT_UNKNOWN) {
                addByStatus(name, children);
            } else {
                children.add(new Child(name, type == DT_DIR, inode));
            }
        });
        return children;
    }

    private interface NameSink {
        void accept(byte[] name, byte type, long inode) throws IOException;
    }

    private void forEachName(NameSink sink) throws IOException {
        if (listed) {
            enter(currentPath);
        }
        requireOpen(current);
        listed = true;
        int length;
        while ((length = check(calls.getdents(current, transfer.address, TRANSFER_BYTES), EMPTY)) > 0) {
            transfer.bytes.get(0, dirents, 0, length);
            passNames(length, sink);
        }
    }

    private void passNames(int length, NameSink sink) throws IOException {
        for (int at = 0; at < length; ) {
            int next = at + LittleEndian.getUnsignedShort(dirents, at + DIRENT_LENGTH);
            int start = at + DIRENT_NAME;
            int end = start;
            while (dirents[end] != 0) {
                end++;
            }
            if (!PathBytes.isDots(dirents, start, end)) {
                sink.accept(
                        Arrays.copyOfRange(dirents, start, end),
                        dirents[at + DIRENT_TYPE],
                        LittleEndian.getLong(dirents, at));
            }
            at = next;
        }
    }

    @Override
    public void stat(byte[] name, FileStatus into) throws IOException {
        requireOpen(current);
        check(calls.stat(current, toCString(name, 0, name.length), statx.address), name);
        decodeStatus(into);
    }

    /**
     * A field that the file system lacks holds a stand-in. For the mode, size, time and owner that is what {@code ls}
     * shows, and is kept. The inode, link count and birth identify a file, so a stand-in for those is dropped: it would
     * make different files look the same.
     */
    private void decodeStatus(FileStatus into) {
        statx.bytes.get(0, fields);
        into.set(
                LittleEndian.getUnsignedShort(fields, STATX_MODE),
                LittleEndian.getLong(fields, STATX_SIZE),
                LittleEndian.getLong(fields, STATX_MTIME_SECONDS),
                LittleEndian.getInt(fields, STATX_MTIME_NANOS),
                LittleEndian.getLong(fields, STATX_DEVICE));
        int mask = LittleEndian.getInt(fields, STATX_MASK);
        into.setIdentity(
                (mask & STATX_INO) == 0 ? 0 : LittleEndian.getLong(fields, STATX_INODE),
                (mask & STATX_NLINK) == 0 ? 1 : LittleEndian.getInt(fields, STATX_LINKS),
                (mask & STATX_CTIME) == 0 ? into.modifiedEpochNanos() : timeAt(STATX_CHANGED),
                (mask & STATX_BTIME) == 0 ? 0 : timeAt(STATX_BORN));
        into.setUsage(
                LittleEndian.getInt(fields, STATX_OWNER),
                LittleEndian.getInt(fields, STATX_GROUP),
                (mask & STATX_BLOCKS) == 0 ? into.assumedSectors() : LittleEndian.getLong(fields, STATX_SECTORS));
    }

    private long timeAt(int offset) {
        return FileStatus.epochNanos(
                LittleEndian.getLong(fields, offset), LittleEndian.getInt(fields, offset + Long.BYTES));
    }

    @Override
    public byte[] readLink(byte[] name) throws IOException {
        requireOpen(current);
        long cName = toCString(name, 0, name.length);
        byte[] target = new byte[check(calls.readLink(current, cName, transfer.address, TRANSFER_BYTES), name)];
        transfer.bytes.get(0, target);
        return target;
    }

    @Override
    public OpenFile openFile(byte[] name) throws IOException {
        requireOpen(current);
        return new LinuxFile(check(calls.openFile(current, toCString(name, 0, name.length)), name), name);
    }

    @Override
    public void close() {
        if (!arena.scope().isAlive()) {
            return;
        }
        leave();
        if (rootDescriptor != NONE) {
            calls.close(rootDescriptor);
            rootDescriptor = NONE;
        }
        arena.close();
    }

    private void leave() {
        if (current != NONE) {
            calls.close(current);
            current = NONE;
        }
        listed = false;
    }

    private long toCString(byte[] bytes, int from, int to) throws IOException {
        if (to - from >= PATH_MAX) {
            throw failure(Errno.ENAMETOOLONG, EMPTY);
        }
        cString.bytes.put(0, bytes, from, to - from).put(to - from, (byte) 0);
        return cString.address;
    }

    private int check(int result, byte[] name) throws IOException {
        if (result < 0) {
            throw failure(-result, name);
        }
        return result;
    }

    private IOException failure(int errno, byte[] name) {
        StringBuilder file = new StringBuilder(PathBytes.decode(PathBytes.of(root)));
        for (byte[] part : List.of(currentPath, name)) {
            if (part.length > 0) {
                file.append('/').append(PathBytes.decode(part));
            }
        }
        return Errno.toException(errno, file.toString());
    }

    private static void requireOpen(int descriptor) {
        if (descriptor == NONE) {
            throw new IllegalStateException("nothing is open");
        }
    }

    private final class LinuxFile implements OpenFile {
        private final byte[] name;
        private int descriptor;

        LinuxFile(int descriptor, byte[] name) {
            this.descriptor = descriptor;
            this.name = name;
        }

        @Override
        public int read(byte[] buffer) throws IOException {
            requireOpen(descriptor);
            requireOpen(rootDescriptor);
            int count = check(calls.read(descriptor, transfer.address, Math.min(buffer.length, TRANSFER_BYTES)), name);
            transfer.bytes.get(0, buffer, 0, count);
            return count == 0 ? -1 : count;
        }

        @Override
        public void stat(FileStatus into) throws IOException {
            requireOpen(descriptor);
            check(calls.stat(descriptor, toCString(EMPTY, 0, 0), statx.address), name);
            decodeStatus(into);
        }

        @Override
        public void close() {
            if (descriptor != NONE) {
                requireOpen(rootDescriptor);
                calls.close(descriptor);
                descriptor = NONE;
            }
        }
    }

    private static final class Buffer {
        final long address;
        final ByteBuffer bytes;

        Buffer(Arena arena, int sizeBytes) {
            MemorySegment segment = arena.allocate(sizeBytes, 64);
            address = segment.address();
            bytes = segment.asByteBuffer();
        }
    }
}
