package dev.cairn.dbfile.internal.duplicates;

/**
 * Tells whether two equal directories are separate copies. They are not if they hold the very same files, as after
 * {@code cp -al}, or the same mounts, so that emptying one would empty a part of the other. Such directories get the
 * same value, which is the sum of the identities of their mounts, or without any of their files.
 */
final class DirectoryIdentity {
    private long files;
    private long mounts;

    void addFile(long identity) {
        files += identity;
    }

    /** Adds an entry that is a mount point, or is what is mounted at one. */
    void addMount(long identity) {
        mounts += identity;
    }

    void addAll(DirectoryIdentity child) {
        files += child.files;
        mounts += child.mounts;
    }

    long value() {
        return mounts != 0 ? mounts : files;
    }
}
