package dev.cairn.index.objects;

/**
 * What {@link IndexDb#backup} did.
 *
 * @param itemCount of the objects and tombstones in the backup
 * @param linkedFileCount of the content files that it hard-linked, some of which a writer may then have replaced
 * @param copiedFileCount of those that it copied instead
 * @param damagedKeyCount of the keys that it found damaged, and that are so in the backup too
 */
public record BackupResult(long itemCount, long linkedFileCount, long copiedFileCount, long damagedKeyCount) {}
