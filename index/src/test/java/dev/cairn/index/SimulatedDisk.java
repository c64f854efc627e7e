package dev.cairn.index;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Real files, beside a model of what a power cut would leave of them. Any subset of the unsynced changes may survive: each
 * few bytes of a write, each truncation, and each name that was added or removed. A failed write is half done, and a
 * failed sync forgets the changes for good.
 */
public final class SimulatedDisk implements Disk {
    public static final int SECTOR_BYTES = 4096;

    private final Disk real = Disk.system();
    private final Path root;
    private final Map<Path, Object> live = new HashMap<>();

    /** Runs before each step, and may throw to fail it. It may hold a step up without holding up those of others. */
    public volatile Hook hook = () -> {};

    /** The files and directories whose syncs do nothing. */
    public Predicate<Path> ignoredSyncs = _ -> false;

    /** Renames and links into or out of this directory fail, as between file systems. */
    public Path mountPoint = Path.of("none");

    /** Whether every write fails. */
    public volatile boolean full;

    /** How much all files together may take. A hole takes nothing. */
    public volatile long capacityBytes = Long.MAX_VALUE;

    /** Whether a write that the hook fails is wholly done all the same. */
    public boolean failedWritesComplete;

    /** While this is set, every step fails and changes nothing, as if its process had been killed. */
    public volatile boolean killed;

    /** By file, an offset in a sector that cannot be read. */
    public final Map<Path, Long> badSectors = new ConcurrentHashMap<>();

    public interface Hook {
        void beforeStep() throws IOException;
    }

    private static final class Names {
        final Map<String, Object> durable = new TreeMap<>();
        final List<NameChange> unsynced = new ArrayList<>();
    }

    /** The two halves of a rename have one fate, and syncing either directory settles it. */
    private record NameChange(Consumer<Map<String, Object>> effect, Fate fate) {}

    private static final class Fate {
        boolean synced;
    }

    /** All that the directory already holds counts as durable. */
    public SimulatedDisk(Path root) throws IOException {
        this.root = root;
        adopt(root);
    }

    private Object adopt(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            live.put(path, new SimulatedContent(Files.readAllBytes(path)));
            return live.get(path);
        }
        Names names = new Names();
        live.put(path, names);
        try (Stream<Path> children = Files.list(path)) {
            for (Path child : children.toList()) {
                names.durable.put(child.getFileName().toString(), adopt(child));
            }
        }
        return names;
    }

    /** Fills an empty directory with one possible outcome of losing the power now. */
    public synchronized void cutPower(Path image, Random random) throws IOException {
        double cutOff = random.nextDouble();
        int way = random.nextInt(5);
        // None, all, any half, or as most file systems have it, those up to some point.
        Predicate<Double> survives = progress -> switch (way) {
            case 0 -> false;
            case 1 -> true;
            case 2, 3 -> random.nextBoolean();
            default -> progress < cutOff;
        };
        restore(live.get(root), image, survives, new HashMap<>());
    }

    private static void restore(Object node, Path path, Predicate<Double> survives, Map<Fate, Boolean> fates)
            throws IOException {
        if (node instanceof SimulatedContent content) {
            Files.write(path, content.afterCut(survives));
            return;
        }
        Names names = (Names) node;
        Map<String, Object> children = new TreeMap<>(names.durable);
        for (int i = 0; i < names.unsynced.size(); i++) {
            NameChange change = names.unsynced.get(i);
            double progress = (i + 0.5) / names.unsynced.size();
            if (fates.computeIfAbsent(change.fate, fate -> fate.synced || survives.test(progress))) {
                change.effect.accept(children);
            }
        }
        Files.createDirectories(path);
        for (Map.Entry<String, Object> child : children.entrySet()) {
            restore(child.getValue(), path.resolve(child.getKey()), survives, fates);
        }
    }

    public synchronized long usedBytes() {
        return live.values().stream()
                .distinct()
                .mapToLong(node -> node instanceof SimulatedContent content ? content.usedBytes() : 0)
                .sum();
    }

    private void step() throws IOException {
        if (!killed) {
            hook.beforeStep();
        }
        if (killed) {
            throw new IOException("killed");
        }
    }

    private void addName(Path path, Object node, Fate fate) {
        live.put(path, node);
        change(path, names -> names.put(path.getFileName().toString(), node), fate);
    }

    private Object removeName(Path path, Fate fate) {
        change(path, names -> names.remove(path.getFileName().toString()), fate);
        return live.remove(path);
    }

    private void change(Path path, Consumer<Map<String, Object>> effect, Fate fate) {
        if (live.get(path.getParent()) instanceof Names names) {
            names.unsynced.add(new NameChange(effect, fate));
        }
    }

    @Override
    public DiskFile create(Path file, FileAttribute<?>... attributes) throws IOException {
        step();
        synchronized (this) {
            DiskFile created = real.create(file, attributes);
            addName(file, new SimulatedContent(new byte[0]), new Fate());
            return new SimulatedFile(file, created);
        }
    }

    @Override
    public synchronized DiskFile openShared(Path file) throws IOException {
        return new SimulatedFile(file, real.openShared(file));
    }

    @Override
    public synchronized DiskFile openForReading(Path file) throws IOException {
        return new SimulatedFile(file, real.openForReading(file));
    }

    @Override
    public boolean link(Path existing, Path link) throws IOException {
        step();
        synchronized (this) {
            boolean linked =
                    existing.startsWith(mountPoint) == link.startsWith(mountPoint) && real.link(existing, link);
            if (linked) {
                // Another writer may have made the file, past this simulation.
                Object known = live.get(existing);
                addName(link, known != null ? known : new SimulatedContent(Files.readAllBytes(link)), new Fate());
            }
            return linked;
        }
    }

    @Override
    public void createDirectory(Path directory, FileAttribute<?>... attributes) throws IOException {
        step();
        synchronized (this) {
            real.createDirectory(directory, attributes);
            addName(directory, new Names(), new Fate());
        }
    }

    @Override
    public void replace(Path from, Path to) throws IOException {
        step();
        synchronized (this) {
            real.replace(from, to);
            addName(to, removeName(from, new Fate()), new Fate());
        }
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        if (from.startsWith(mountPoint) != to.startsWith(mountPoint)) {
            throw new AtomicMoveNotSupportedException(from.toString(), to.toString(), "another file system");
        }
        step();
        synchronized (this) {
            real.rename(from, to);
            Fate fate = new Fate();
            addName(to, removeName(from, fate), fate);
            for (Path below :
                    live.keySet().stream().filter(path -> path.startsWith(from)).toList()) {
                live.put(to.resolve(from.relativize(below)), live.remove(below));
            }
        }
    }

    @Override
    public void delete(Path file) throws IOException {
        step();
        synchronized (this) {
            real.delete(file);
            removeName(file, new Fate());
        }
    }

    @Override
    public void syncDirectory(Path directory) throws IOException {
        step();
        synchronized (this) {
            // A directory above the root is not simulated.
            if (!ignoredSyncs.test(directory) && live.get(directory) instanceof Names names) {
                for (NameChange change : names.unsynced) {
                    change.effect.accept(names.durable);
                    change.fate.synced = true;
                }
                names.unsynced.clear();
            }
        }
    }

    private final class SimulatedFile implements DiskFile {
        private final Path path;
        private final DiskFile file;
        private final SimulatedContent content;

        SimulatedFile(Path path, DiskFile file) {
            this.path = path;
            this.file = file;
            this.content = (SimulatedContent) live.get(path);
        }

        @Override
        public int read(ByteBuffer into, long position) throws IOException {
            Long bad = badSectors.get(path);
            long sector = bad == null ? 0 : bad - bad % SECTOR_BYTES;
            if (bad != null && position < sector + SECTOR_BYTES && position + into.remaining() > sector) {
                throw new FileSystemException(path.toString(), null, "Input/output error");
            }
            return file.read(into, position);
        }

        @Override
        public void write(ByteBuffer from, long position) throws IOException {
            if (full || killed) {
                throw new IOException(full ? "No space left on device" : "killed");
            }
            int count = failedWritesComplete ? from.remaining() : from.remaining() / 2;
            try {
                step();
                count = from.remaining();
            } finally {
                writeWhatFits(from, position, count);
            }
            if (from.hasRemaining()) {
                throw new IOException("No space left on device");
            }
        }

        private void writeWhatFits(ByteBuffer from, long position, int count) throws IOException {
            synchronized (SimulatedDisk.this) {
                long freeBytes = capacityBytes == Long.MAX_VALUE ? capacityBytes : capacityBytes - usedBytes();
                byte[] bytes = new byte[content.fitting(position, count, Math.max(0, freeBytes))];
                from.get(bytes);
                file.write(ByteBuffer.wrap(bytes), position);
                content.write(bytes, (int) position);
            }
        }

        @Override
        public void truncate(long length) throws IOException {
            step();
            synchronized (SimulatedDisk.this) {
                file.truncate(length);
                content.truncate((int) length);
            }
        }

        @Override
        public void sync() throws IOException {
            try {
                step();
            } catch (IOException failure) {
                if (!killed) {
                    synchronized (SimulatedDisk.this) {
                        content.forgetUnsynced();
                    }
                }
                throw failure;
            }
            synchronized (SimulatedDisk.this) {
                if (!ignoredSyncs.test(path)) {
                    content.sync();
                }
            }
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }
}
