package dev.cairn.index.objects.internal.record;

import dev.cairn.index.internal.log.Label;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.log.RecordBuffer;
import dev.cairn.index.internal.log.RecordVisitor;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a log as changes to items. A damaged record counts as a change too: its item is lost, unless a later record
 * replaces it. A damaged record without a label stops the reading, since it could belong to any key.
 */
public abstract class ItemVisitor implements RecordVisitor {
    private final MappedLog log;

    protected ItemVisitor(MappedLog log) {
        this.log = log;
    }

    /** Only the label in {@code start} may be read, and only now. A damaged record's kind is marked as lost. */
    protected abstract void visitItem(long location, ByteBuffer start, byte storedKind, int payloadBytes)
            throws IOException;

    @Override
    public final void visit(long location, RecordBuffer record) throws IOException {
        if (!ItemRecord.isWellFormed(record)) {
            throw log.damaged(location, "expected the record of an item");
        }
        visitItem(location, record.fields(), ItemRecord.storedKind(record.fields()), record.length());
    }

    @Override
    public final boolean visitDamage(long location, @Nullable Label label) throws IOException {
        if (label == null || !ItemRecord.isLabel(label.start())) {
            return false;
        }
        visitItem(location, label.start(), ItemRecord.lost(ItemRecord.storedKind(label.start())), label.payloadBytes());
        return true;
    }
}
