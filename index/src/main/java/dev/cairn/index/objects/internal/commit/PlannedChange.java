package dev.cairn.index.objects.internal.commit;

import dev.cairn.index.objects.internal.catalog.RecordFacts;
import dev.cairn.index.objects.internal.record.ItemRecord;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One record of a {@link ChangePlan}, and what must happen around its append. It is filled again and again. */
final class PlannedChange {
    final RecordFacts before = new RecordFacts();
    final RecordFacts after = new RecordFacts();

    /** The offset of the record in the plan's batch. */
    int offset;

    /** The change of the same plan whose record this one replaces. */
    @Nullable
    PlannedChange earlier;

    /** The next older change in the same {@link #bucket} of the plan's hash table. */
    @Nullable
    PlannedChange nextInBucket;

    int bucket;

    /** Whether the item gets new content or none, which ends any damage to its old content. */
    boolean replacesContent;

    @Nullable
    Path temporary;

    @Nullable
    Path newFile;

    @Nullable
    Path oldFile;

    /** Whether the change frees space in the end, and so may draw on the reserve of a full disk. */
    boolean freesSpace() {
        boolean wasObject = before.isItem() && before.kind() != ItemRecord.TOMBSTONE;
        return !after.isItem() || (wasObject && after.kind() == ItemRecord.TOMBSTONE);
    }

    /** Whether the new content replaces a bad file of the same name, which then must not be deleted in any case. */
    boolean keepsFileName() {
        return Objects.equals(oldFile, newFile);
    }

    /** Sets the records' locations, once the plan's batch is in the log. Call it on the changes in their order. */
    void placeAt(long batchLocation) {
        after.setLocation(batchLocation + offset);
        if (earlier != null) {
            before.setLocation(earlier.after.location());
        }
    }
}
