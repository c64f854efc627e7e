package dev.cairn.index.files.internal.fileops;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.core.internal.io.Inode;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.internal.fileops.ObstacleException.Obstacle;
import dev.cairn.index.files.internal.tree.NameHash;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** What a move to another file system must know about the tree that it moves, gathered in one walk. */
final class TreeSurvey implements FolderWalk.Visitor {
    private final Path top;
    private final Inode destination;
    private final List<Path> stateDirectories = new ArrayList<>();
    private long signature;

    private TreeSurvey(Path top, Inode destination) {
        this.top = top;
        this.destination = destination;
    }

    /**
     * Walks a tree that is to be moved into a directory.
     *
     * @throws ObstacleException if that directory is in the tree, which a bind mount can hide from their paths
     */
    static TreeSurvey of(Path top, Path destination) throws IOException {
        TreeSurvey survey = new TreeSurvey(top, Inode.require(destination));
        FolderWalk.walk(top, survey);
        return survey;
    }

    /**
     * A hash of the names, inodes, sizes and times in the tree. If it is the same before a copy and after the original
     * has lost its name, no other program has written anything that the copy lacks.
     */
    long signature() {
        return signature;
    }

    List<Path> stateDirectories() {
        return stateDirectories;
    }

    @Override
    public boolean enter(Path directory) throws IOException {
        if (destination.isAt(directory, NOFOLLOW_LINKS)) {
            throw new ObstacleException(
                    Obstacle.DESTINATION_INSIDE_SOURCE, "the destination is " + directory + " under another name");
        }
        if (InnerDatabases.isStateDirectory(directory)) {
            // The signature leaves a database's state out, because the move locks it, and itself writes there.
            stateDirectories.add(directory);
            return false;
        }
        signature += hashOfName(directory);
        return true;
    }

    @Override
    public void visitFile(Path file) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
        long hash = Hashing.mix(hashOfName(file), Objects.hashCode(attributes.fileKey()));
        hash = Hashing.mix(hash, attributes.lastModifiedTime().to(TimeUnit.NANOSECONDS));
        signature += Hashing.mix(hash, attributes.size());
    }

    private long hashOfName(Path path) {
        return path.equals(top)
                ? 0
                : NameHash.mix(0, PathBytes.of(path.subpath(top.getNameCount(), path.getNameCount())));
    }
}
