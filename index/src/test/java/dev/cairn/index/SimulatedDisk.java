package dev.cairn.index;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * Real files, beside a model of what a power cut would leave of them. Any subset of the unsynced changes may survive: each
 * few bytes of a write, each truncation, and each name that was added or removed. A failed write is half done, and a
 * failed sync forgets the changes for good.
 */
public final class SimulatedDisk implements Disk {
    private static final int TEAR_BYTES = 64;

    private final Disk real = Disk.system();
    private final Path root;
    private final Map<Path, Object> live = new HashMap<>();

    /** Runs before each step, and may throw to fail it. */
    public Hook hook = () -> {};

    /** The files and directories whose syncs do nothing. */
    public Predicate<Path> ignoredSyncs = _ -> false;

    /** Renames into or out of this directory fail, as between file systems. */
    public Path mountPoint = Path.of("none");

    /** Whether every write fails. */
    public boolean full;

    public interface Hook {
        void beforeStep() throws IOException;
    }

    private static final class Content {
        byte[] durable = {};
        final List<UnaryOperator<byte[]>> unsynced = new ArrayList<>();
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

    /** The directory must be empty. */
    public SimulatedDisk(Path root) {
        this.root = root;
        live.put(root, new Names());
    }

    /** Fills an empty directory with one possible outcome of losing the power now. */
    public synchronized void cutPower(Path image, Random random) throws IOException {
        restore(live.get(root), image, random, random.nextInt(3) / 2.0, new HashMap<>());
    }

    private static void restore(Object node, Path path, Random random, double survival, Map<Fate, Boolean> fates)
            throws IOException {
        if (node instanceof Content content) {
            byte[] bytes = content.durable.clone();
            for (UnaryOperator<byte[]> change : content.unsynced) {
                bytes = random.nextDouble() < survival ? change.apply(bytes) : bytes;
            }
            Files.write(path, bytes);
            return;
        }
        Map<String, Object> children = new TreeMap<>(((Names) node).durable);
        for (NameChange change : ((Names) node).unsynced) {
            if (fates.computeIfAbsent(change.fate, fate -> fate.synced || random.nextDouble() < survival)) {
                change.effect.accept(children);
            }
        }
        Files.createDirectories(path);
        for (Map.Entry<String, Object> child : children.entrySet()) {
            restore(child.getValue(), path.resolve(child.getKey()), random, survival, fates);
        }
    }

    private void link(Path path, Object node, Fate fate) {
        live.put(path, node);
        change(path, names -> names.put(path.getFileName().toString(), node), fate);
    }

    private Object unlink(Path path, Fate fate) {
        change(path, names -> names.remove(path.getFileName().toString()), fate);
        return live.remove(path);
    }

    private void change(Path path, Consumer<Map<String, Object>> effect, Fate fate) {
        ((Names) live.get(path.getParent())).unsynced.add(new NameChange(effect, fate));
    }

    @Override
    public synchronized DiskFile create(Path file) throws IOException {
        hook.beforeStep();
        DiskFile created = real.create(file);
        link(file, new Content(), new Fate());
        return new SimulatedFile(file, created);
    }

    @Override
    public synchronized DiskFile openShared(Path file) throws IOException {
        return new SimulatedFile(file, real.openShared(file));
    }

    @Override
    public synchronized void createDirectory(Path directory) throws IOException {
        hook.beforeStep();
        real.createDirectory(directory);
        link(directory, new Names(), new Fate());
    }

    @Override
    public synchronized void replace(Path from, Path to) throws IOException {
        hook.beforeStep();
        real.replace(from, to);
        link(to, unlink(from, new Fate()), new Fate());
    }

    @Override
    public synchronized void rename(Path from, Path to) throws IOException {
        if (from.startsWith(mountPoint) != to.startsWith(mountPoint)) {
            throw new AtomicMoveNotSupportedException(from.toString(), to.toString(), "another file system");
        }
        hook.beforeStep();
        real.rename(from, to);
        Fate fate = new Fate();
        link(to, unlink(from, fate), fate);
        for (Path below :
                live.keySet().stream().filter(path -> path.startsWith(from)).toList()) {
            live.put(to.resolve(from.relativize(below)), live.remove(below));
        }
    }

    @Override
    public synchronized void delete(Path file) throws IOException {
        hook.beforeStep();
        real.delete(file);
        unlink(file, new Fate());
    }

    @Override
    public synchronized void syncDirectory(Path directory) throws IOException {
        hook.beforeStep();
        if (!ignoredSyncs.test(directory)) {
            Names names = (Names) live.get(directory);
            for (NameChange change : names.unsynced) {
                change.effect.accept(names.durable);
                change.fate.synced = true;
            }
            names.unsynced.clear();
        }
    }

    private final class SimulatedFile implements DiskFile {
        private final Path path;
        private final DiskFile file;
        private final Content content;

        SimulatedFile(Path path, DiskFile file) {
            this.path = path;
            this.file = file;
            this.content = (Content) live.get(path);
        }

        @Override
        public int read(ByteBuffer into, long position) throws IOException {
            return file.read(into, position);
        }

        @Override
        public void write(ByteBuffer from, long position) throws IOException {
            if (full) {
                throw new IOException("No space left on device");
            }
            int count = from.remaining() / 2;
            try {
                hook.beforeStep();
                count = from.remaining();
            } finally {
                byte[] bytes = new byte[count];
                from.get(bytes);
                file.write(ByteBuffer.wrap(bytes), position);
                for (int at = 0; at < count; at += TEAR_BYTES) {
                    record(Arrays.copyOfRange(bytes, at, Math.min(count, at + TEAR_BYTES)), (int) position + at);
                }
            }
        }

        private void record(byte[] piece, int position) {
            content.unsynced.add(old -> {
                byte[] changed =
                        position + piece.length > old.length ? Arrays.copyOf(old, position + piece.length) : old;
                System.arraycopy(piece, 0, changed, position, piece.length);
                return changed;
            });
        }

        @Override
        public void truncate(long length) throws IOException {
            hook.beforeStep();
            file.truncate(length);
            content.unsynced.add(old -> Arrays.copyOf(old, Math.min(old.length, (int) length)));
        }

        @Override
        public void sync() throws IOException {
            try {
                hook.beforeStep();
            } catch (IOException failure) {
                content.unsynced.clear();
                throw failure;
            }
            if (!ignoredSyncs.test(path)) {
                content.unsynced.forEach(change -> content.durable = change.apply(content.durable));
                content.unsynced.clear();
            }
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }
}
