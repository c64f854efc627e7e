package dev.cairn.index;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import java.io.IOException;
import java.nio.ByteBuffer;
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

    public interface Hook {
        void beforeStep() throws IOException;
    }

    private static final class Content {
        byte[] durable = {};
        final List<UnaryOperator<byte[]>> unsynced = new ArrayList<>();
    }

    private static final class Names {
        final Map<String, Object> durable = new TreeMap<>();
        final List<Consumer<Map<String, Object>>> unsynced = new ArrayList<>();
    }

    /** The directory must be empty. */
    public SimulatedDisk(Path root) {
        this.root = root;
        live.put(root, new Names());
    }

    /** Fills an empty directory with one possible outcome of losing the power now. */
    public synchronized void cutPower(Path image, Random random) throws IOException {
        restore(live.get(root), image, random, random.nextInt(3) / 2.0);
    }

    private static void restore(Object node, Path path, Random random, double survival) throws IOException {
        if (node instanceof Content content) {
            byte[] bytes = content.durable;
            for (UnaryOperator<byte[]> change : content.unsynced) {
                bytes = random.nextDouble() < survival ? change.apply(bytes) : bytes;
            }
            Files.write(path, bytes);
            return;
        }
        Map<String, Object> children = new TreeMap<>(((Names) node).durable);
        ((Names) node)
                .unsynced.stream()
                        .filter(_ -> random.nextDouble() < survival)
                        .forEach(change -> change.accept(children));
        Files.createDirectories(path);
        for (Map.Entry<String, Object> child : children.entrySet()) {
            restore(child.getValue(), path.resolve(child.getKey()), random, survival);
        }
    }

    private void link(Path path, Object node) {
        live.put(path, node);
        ((Names) live.get(path.getParent()))
                .unsynced.add(names -> names.put(path.getFileName().toString(), node));
    }

    private Object unlink(Path path) {
        ((Names) live.get(path.getParent()))
                .unsynced.add(names -> names.remove(path.getFileName().toString()));
        return live.remove(path);
    }

    @Override
    public synchronized DiskFile create(Path file) throws IOException {
        hook.beforeStep();
        DiskFile created = real.create(file);
        link(file, new Content());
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
        link(directory, new Names());
    }

    @Override
    public synchronized void replace(Path from, Path to) throws IOException {
        hook.beforeStep();
        real.replace(from, to);
        link(to, unlink(from));
    }

    @Override
    public void rename(Path from, Path to) {
        throw new UnsupportedOperationException("only a salvage renames without replacing");
    }

    @Override
    public synchronized void delete(Path file) throws IOException {
        hook.beforeStep();
        real.delete(file);
        unlink(file);
    }

    @Override
    public synchronized void syncDirectory(Path directory) throws IOException {
        hook.beforeStep();
        if (!ignoredSyncs.test(directory)) {
            Names names = (Names) live.get(directory);
            names.unsynced.forEach(change -> change.accept(names.durable));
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
                byte[] changed = Arrays.copyOf(old, Math.max(old.length, position + piece.length));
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
