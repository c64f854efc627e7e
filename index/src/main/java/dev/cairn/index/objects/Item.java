package dev.cairn.index.objects;

import dev.cairn.index.objects.internal.content.ContentFiles;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The newest version of an object, or its tombstone. It is a copy, and stays valid after the store changes or closes.
 *
 * @param key what it is filed under
 * @param timestamp of its content or its deletion
 * @param deleted whether it is a tombstone
 * @param metadata empty if it has none
 * @param metahash the {@linkplain Metadata#hash hash} of the metadata
 * @param sizeBytes the size of its content; 0 for a tombstone
 * @param checksum the CRC-32C of its content
 * @param path its content file; empty for a tombstone and for content that is kept in the log. An overwrite removes
 *     the file, so read it through {@link IndexDb#openObject}.
 */
public record Item(
        ObjectKey key,
        long timestamp,
        boolean deleted,
        Metadata metadata,
        long metahash,
        long sizeBytes,
        int checksum,
        Optional<Path> path) {
    static Item of(ItemBuffer item, ContentFiles files) {
        return new Item(
                ObjectKey.from(item.key()),
                item.timestamp(),
                item.deleted(),
                new Metadata(item.metadata()),
                item.metahash(),
                item.sizeBytes(),
                item.checksum(),
                Optional.ofNullable(files.pathOf(item)));
    }
}
