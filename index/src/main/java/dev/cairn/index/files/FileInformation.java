package dev.cairn.index.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * What the file system says of an item. A link is described, not followed.
 *
 * @param name the file name without its extension; for a directory, the whole name
 * @param extension the extension without its dot; empty for a directory, and for a name that has none
 * @param size the size as {@code lstat} gives it, which for a directory does not count its contents
 * @param created when it was created, if the system records that; some give the time of last modification instead
 * @param opened when it was last read, if the system records that
 * @param modified when it was last written
 */
public record FileInformation(
        String name,
        Optional<String> extension,
        FileSize size,
        Optional<Moment> created,
        Optional<Moment> opened,
        Moment modified) {

    /**
     * When something happened.
     *
     * @param at the instant
     * @param since the time from that instant until this information was read
     */
    public record Moment(Instant at, Duration since) {}

    static FileInformation of(Path path, String fullName) throws IOException {
        BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        Instant now = Instant.now();
        int dot = file.isDirectory() ? -1 : ItemId.extensionDot(fullName);
        return new FileInformation(
                dot < 0 ? fullName : fullName.substring(0, dot),
                dot < 0 ? Optional.empty() : Optional.of(fullName.substring(dot + 1)),
                new FileSize(file.size()),
                ifRecorded(file.creationTime(), now),
                ifRecorded(file.lastAccessTime(), now),
                moment(file.lastModifiedTime(), now));
    }

    private static Optional<Moment> ifRecorded(FileTime time, Instant now) {
        return time.toInstant().equals(Instant.EPOCH) ? Optional.empty() : Optional.of(moment(time, now));
    }

    private static Moment moment(FileTime time, Instant now) {
        return new Moment(time.toInstant(), Duration.between(time.toInstant(), now));
    }
}
