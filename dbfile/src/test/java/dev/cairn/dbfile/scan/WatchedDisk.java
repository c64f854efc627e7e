package dev.cairn.dbfile.scan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.util.HashSet;
import java.util.Set;

/**
 * The real disk, one step at a time, with a call before each. It also insists on the syncs that make the order of the
 * steps survive a loss of power.
 */
final class WatchedDisk implements Disk {
    interface Watcher {
        void before(String step) throws IOException;
    }

    private interface Step {
        void run() throws IOException;
    }

    private final Disk real = Disk.system();
    private final Watcher watcher;
    private final Set<Path> unsynced = new HashSet<>();
    private boolean renameIsUnsynced;
    private boolean anyFailed;

    WatchedDisk(Watcher watcher) {
        this.watcher = watcher;
    }

    private synchronized void step(String name, Path file, Step step) throws IOException {
        try {
            watcher.before(name + " " + file.getFileName());
        } catch (IOException failure) {
            anyFailed = true;
            throw failure;
        }
        step.run();
    }

    @Override
    public synchronized DiskFile create(Path file, FileAttribute<?>... attributes) throws IOException {
        step("create", file, () -> {});
        return new WatchedFile(file, real.create(file, attributes));
    }

    @Override
    public DiskFile openShared(Path file) throws IOException {
        return new WatchedFile(file, real.openShared(file));
    }

    @Override
    public DiskFile openForReading(Path file) throws IOException {
        return real.openForReading(file);
    }

    @Override
    public boolean link(Path existing, Path link) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void createDirectory(Path directory, FileAttribute<?>... attributes) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void replace(Path from, Path to) throws IOException {
        renaming(from, to, () -> real.replace(from, to));
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        renaming(from, to, () -> real.rename(from, to));
    }

    private void renaming(Path from, Path to, Step rename) throws IOException {
        step("rename to", to, () -> {
            assertThat(unsynced).as("files with unsynced writes").doesNotContain(from);
            assertThat(renameIsUnsynced && !anyFailed)
                    .as("the rename before that to %s is unsynced", to)
                    .isFalse();
            rename.run();
            renameIsUnsynced = true;
        });
    }

    @Override
    public void delete(Path file) throws IOException {
        step("delete", file, () -> real.delete(file));
    }

    @Override
    public void syncDirectory(Path directory) throws IOException {
        step("sync", directory, () -> renameIsUnsynced = false);
    }

    private final class WatchedFile implements DiskFile {
        private final Path path;
        private final DiskFile file;

        WatchedFile(Path path, DiskFile file) {
            this.path = path;
            this.file = file;
        }

        @Override
        public int read(ByteBuffer into, long position) throws IOException {
            return file.read(into, position);
        }

        @Override
        public void write(ByteBuffer from, long position) throws IOException {
            step("write", path, () -> {
                unsynced.add(path);
                file.write(from, position);
            });
        }

        @Override
        public void truncate(long length) throws IOException {
            step("truncate", path, () -> file.truncate(length));
        }

        @Override
        public void sync() throws IOException {
            step("sync", path, () -> unsynced.remove(path));
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }
}
