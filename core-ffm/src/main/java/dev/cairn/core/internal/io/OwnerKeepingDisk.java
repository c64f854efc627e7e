package dev.cairn.core.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;

/** A disk that hands all that it creates over to a store's owner, whom another user's visit must not lock out. */
public record OwnerKeepingDisk(Disk disk, Handover handover) implements Disk {
    /** Makes a new file or directory usable by the owner. */
    public interface Handover {
        void handOver(Path created) throws IOException;
    }

    /** The disk itself, unless this is root at work among another user's files: nobody else can give a file away. */
    public static Disk wrap(Disk disk, Path model) throws IOException {
        boolean needed = "root".equals(System.getProperty("user.name"))
                && !Files.getOwner(model).getName().equals("root");
        return needed ? new OwnerKeepingDisk(disk, FileAccess.of(model)::giveOwnerTo) : disk;
    }

    @Override
    public DiskFile create(Path file, FileAttribute<?>... attributes) throws IOException {
        DiskFile created = disk.create(file, attributes);
        try {
            handover.handOver(file);
        } catch (IOException failure) {
            created.close();
            throw failure;
        }
        return created;
    }

    @Override
    public void createDirectory(Path directory, FileAttribute<?>... attributes) throws IOException {
        disk.createDirectory(directory, attributes);
        handover.handOver(directory);
    }

    @Override
    public DiskFile openShared(Path file) throws IOException {
        return disk.openShared(file);
    }

    @Override
    public DiskFile openForReading(Path file) throws IOException {
        return disk.openForReading(file);
    }

    @Override
    public boolean link(Path existing, Path link) throws IOException {
        return disk.link(existing, link);
    }

    @Override
    public void replace(Path from, Path to) throws IOException {
        disk.replace(from, to);
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        disk.rename(from, to);
    }

    @Override
    public void delete(Path file) throws IOException {
        disk.delete(file);
    }

    @Override
    public void syncDirectory(Path directory) throws IOException {
        disk.syncDirectory(directory);
    }
}
