package dev.cairn.index.objects;

/**
 * What {@link IndexDb#backup} did.
 *
 * @param itemCount how many objects and tombstones the backup has
 * @param linkedFileCount how many content files were hard-linked, including any that a writer then replaced
 * @param copiedFileCount how many were copied instead
 * @param damagedKeyCount how many keys were found damaged; they are damaged in the backup too
 */
public record BackupResult(long itemCount, long linkedFileCount, long copiedFileCount, long damagedKeyCount) {}
