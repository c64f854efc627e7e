package dev.cairn.core.internal.io;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;

/** Keeps a command that root runs from leaving files that the rightful owner of a store cannot use. */
public final class Ownership {
    private Ownership() {}

    /** Gives a file the group and the owner of another, as far as this process may. */
    public static void copy(Path from, Path to) {
        PosixFileAttributeView target = Files.getFileAttributeView(to, PosixFileAttributeView.class, NOFOLLOW_LINKS);
        if (target == null) {
            return;
        }
        try {
            PosixFileAttributes wanted = Files.readAttributes(from, PosixFileAttributes.class);
            PosixFileAttributes present = target.readAttributes();
            if (!wanted.group().equals(present.group())) {
                target.setGroup(wanted.group());
            }
            if (!wanted.owner().equals(present.owner())) {
                target.setOwner(wanted.owner());
            }
        } catch (IOException notPermitted) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot keep the owner of " + to, notPermitted);
        }
    }
}
