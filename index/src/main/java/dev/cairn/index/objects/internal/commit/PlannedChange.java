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

    /** Of the record in the plan's batch. */
    int offset;

    /** The change of the same plan whose record this one replaces. */
    @Nullable
    PlannedChange earlier;

    /** The change that was first in this one's bucket of the plan's table, before this one was added. */
    @Nullable
    PlannedChange nextInBucket;

    int bucket;

    /** Whether the item's content goes, and with it any damage that it had. */
    boolean replacesContent;

    @Nullable
    Path temporary;

    @Nullable
    Path newFile;

    @Nullable
    Path oldFile;

    /** Whether it makes room in the end, so that it may draw on the reserve of a full disk. */
    boolean freesSpace() {
        boolean wasObject = before.isItem() && before.kind() != ItemRecord.TOMBSTONE;
        return !after.isItem() || (wasObject && after.kind() == ItemRecord.TOMBSTONE);
    }

    /** A repair goes over the bad file, which then must be removed neither after a success nor after a failure. */
    boolean keepsFileName() {
        return Objects.equals(oldFile, newFile);
    }

    /** Learns where the plan's records are in the log. Changes must hear of it in order. */
    void placeAt(long batchLocation) {
        after.setLocation(batchLocation + offset);
        if (earlier != null) {
            before.setLocation(earlier.after.location());
        }
    }
}
