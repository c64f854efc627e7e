package dev.cairn.index.objects;

import dev.cairn.core.internal.io.Disk;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps the keys with damaged content from one writer to the next, as empty files that are named after them. Damaged
 * records need no mark, since each writer finds them in the log. A failure here is put up with: it must not fail the read
 * that met the damage, and an audit finds the damage again.
 */
final class DamageMarks {
    private static final Pattern NAME = Pattern.compile(Key.TEXT_PATTERN);

    private final Disk disk;
    private final Path directory;
    private final KnownDamage damage;
    private boolean changed;

    DamageMarks(Disk disk, Path dbPath, KnownDamage damage) {
        this.disk = disk;
        this.directory = dbPath.resolve("damaged");
        this.damage = damage;
    }

    /** Makes known what earlier writers have marked. */
    void load() {
        if (!Files.isDirectory(directory)) {
            return;
        }
        try (DirectoryStream<Path> marks = Files.newDirectoryStream(directory)) {
            for (Path mark : marks) {
                Matcher name = NAME.matcher(String.valueOf(mark.getFileName()));
                if (name.matches()) {
                    damage.noteContent(Key.parse(name.group()));
                }
            }
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.WARNING, "cannot read " + directory, failure);
        }
    }

    /** Makes a key's mark agree with what is known now, so calls that overtake each other still end right. */
    synchronized void update(Key key) {
        Path mark = directory.resolve(key.toString());
        boolean wanted = damage.isInContent(key);
        if (wanted == Files.exists(mark)) {
            return;
        }
        try {
            if (wanted) {
                disk.createDirectories(directory);
                disk.create(mark).close();
            } else {
                disk.delete(mark);
            }
            changed = true;
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot update " + mark, failure);
        }
    }

    /** This waits for the store to close, so that neither a read nor a commit waits for the disk because of a mark. */
    synchronized void makeDurable() {
        try {
            if (changed) {
                disk.syncDirectory(directory);
            }
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot sync " + directory, failure);
        }
    }
}
