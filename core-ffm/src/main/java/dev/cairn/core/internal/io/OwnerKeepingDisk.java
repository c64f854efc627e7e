package dev.cairn.core.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A disk that gives all that it creates the owner and the group of one file. */
public record OwnerKeepingDisk(Disk disk, Path model) implements Disk {
    /** The disk itself, unless this is root at work among another user's files: nobody else can give a file away. */
    public static Disk wrap(Disk disk, Path model) throws IOException {
        boolean needed = "root".equals(System.getProperty("user.name"))
                && !Files.getOwner(model).getName().equals("root");
        return needed ? new OwnerKeepingDisk(disk, model) : disk;
    }

    @Override
    public DiskFile create(Path file) throws IOException {
        DiskFile created = disk.create(file);
        Ownership.copy(model, file);
        return created;
    }

    @Override
    public void createDirectory(Path directory) throws IOException {
        disk.createDirectory(directory);
        Ownership.copy(model, directory);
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
