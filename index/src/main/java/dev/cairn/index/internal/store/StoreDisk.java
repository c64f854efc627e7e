package dev.cairn.index.internal.store;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;

/** A disk that runs a check before each change by name, and hands what it creates over to a store's owner. */
record StoreDisk(Disk disk, StoreOwner owner, Check beforeChange) implements Disk {
    interface Check {
        void run() throws IOException;
    }

    @Override
    public DiskFile create(Path file, FileAttribute<?>... attributes) throws IOException {
        beforeChange.run();
        DiskFile created = disk.create(file, attributes);
        try {
            owner.handOverNew(file);
        } catch (IOException failure) {
            created.close();
            throw failure;
        }
        return created;
    }

    @Override
    public void createDirectory(Path directory, FileAttribute<?>... attributes) throws IOException {
        beforeChange.run();
        disk.createDirectory(directory, attributes);
        owner.handOverNew(directory);
    }

    @Override
    public DiskFile openShared(Path file) throws IOException {
        beforeChange.run();
        return disk.openShared(file);
    }

    @Override
    public DiskFile openForReading(Path file) throws IOException {
        return disk.openForReading(file);
    }

    @Override
    public boolean link(Path existing, Path link) throws IOException {
        beforeChange.run();
        return disk.link(existing, link);
    }

    @Override
    public void replace(Path from, Path to) throws IOException {
        beforeChange.run();
        disk.replace(from, to);
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        beforeChange.run();
        disk.rename(from, to);
    }

    @Override
    public void delete(Path file) throws IOException {
        beforeChange.run();
        disk.delete(file);
    }

    @Override
    public void syncDirectory(Path directory) throws IOException {
        disk.syncDirectory(directory);
    }
}
