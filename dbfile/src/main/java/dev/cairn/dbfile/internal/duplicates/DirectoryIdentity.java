package dev.cairn.dbfile.internal.duplicates;

/**
 * A number that two equal directories share if one is no copy of the other: they hold the very same files, as after
 * {@code cp -al}, or the same mounts, so that emptying one would empty a part of the other. It is a sum of the identities
 * of those files or mounts.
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
