package dev.cairn.index.files.internal.fileops;

import java.io.IOException;

/** Something on the disk makes an operation unsafe, so the operation has been refused and has changed nothing. */
public final class ObstacleException extends IOException {
    private static final long serialVersionUID = 1;

    public enum Obstacle {
        MOUNT_POINT,
        INNER_DATABASE,
        UNREADABLE_DIRECTORY,
        DESTINATION_INSIDE_SOURCE,
        FILE_SYSTEM_ROOT
    }

    private final Obstacle obstacle;

    public ObstacleException(Obstacle obstacle, String message) {
        super(message);
        this.obstacle = obstacle;
    }

    public Obstacle obstacle() {
        return obstacle;
    }
}
