package dev.cairn.index.files;

/** An operation was refused, and changed nothing. A fault of the disk or the data is an {@link java.io.IOException}. */
public final class FileDatabaseException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** Why an operation was refused. */
    public enum Problem {
        /** No item has the ID. */
        NO_MATCHING_ID,
        /** The ID is taken, or something is already at the destination. */
        ID_ALREADY_EXISTS,
        /** The item had to be a directory. */
        NOT_A_DIRECTORY,
        /** The item had to be a regular file, and a link is not one. */
        NOT_A_FILE,
        /** The operation does not apply to the root. */
        ROOT_ID_UNSUPPORTED,
        /** The item, or the database, is already where it was to be moved. */
        IDENTICAL_SOURCE_DESTINATION,
        /** A directory would move or be copied into itself. */
        DESTINATION_INSIDE_SOURCE,
        /** What was to be imported is already in the database. */
        IMPORT_SOURCE_INSIDE_DATABASE,
        /** An export would land in the database. */
        EXPORT_DESTINATION_INSIDE_DATABASE,
        /** The directory has contents, and the deletion was not forced. */
        DIRECTORY_NOT_EMPTY,
        /** {@link GenPath} was asked to go up a negative number of steps, or above the root of the file system. */
        PATH_STEP_OVERFLOW,
        /** {@link GenPath#fromClosestMatch} found no directory of that name. */
        NO_CLOSEST_DIR,
        /** The name is not a single file name of at most 255 bytes, or is one that the database keeps for itself. */
        INVALID_NAME,
        /** What was to be copied or imported is the {@code .cairn} directory of another database. */
        SOURCE_IS_DATABASE_STATE,
        /** The directory that was to be deleted or moved to another file system is a mount point, or holds one. */
        HOLDS_MOUNT_POINT,
        /** The directory that was to be deleted is another database, or holds one. */
        HOLDS_DATABASE,
        /** The directory that was to be deleted, or one within it, cannot be listed, and so may hold a database. */
        HOLDS_UNREADABLE_DIRECTORY,
        /** The root of the file system was to be opened as a database. */
        FILE_SYSTEM_ROOT
    }

    /** Why the operation was refused. */
    private final Problem problem;

    FileDatabaseException(Problem problem, String message) {
        super(message);
        this.problem = problem;
    }

    /** Why the operation was refused. */
    public Problem problem() {
        return problem;
    }
}
