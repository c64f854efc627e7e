package dev.cairn.index.files;

import dev.cairn.index.internal.log.Label;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.log.RecordBuffer;
import dev.cairn.index.internal.log.RecordVisitor;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Fills an empty tree from a log of IDs. */
final class IdReplay implements RecordVisitor {
    private final MappedLog log;
    private final ItemTree tree;
    private final boolean skipsDamage;
    private @Nullable IdRecord last;
    private long recordCount;
    private boolean skippedDamage;

    IdReplay(MappedLog log, ItemTree tree, boolean skipsDamage) {
        this.log = log;
        this.tree = tree;
        this.skipsDamage = skipsDamage;
    }

    @Override
    public void visit(long location, RecordBuffer payload) throws IOException {
        last = IdRecord.decode(payload);
        if (last != null) {
            last.applyTo(tree);
            recordCount++;
        } else if (!visitDamage(location, null)) {
            throw log.damaged(location, "expected the record of an ID");
        }
    }

    @Override
    public boolean visitDamage(long location, @Nullable Label label) {
        skippedDamage = skipsDamage;
        return skipsDamage;
    }

    long recordCount() {
        return recordCount;
    }

    boolean skippedDamage() {
        return skippedDamage;
    }

    /** The move that the last record announces, if it does: the process may have died while making it. */
    @Nullable
    IdRecord unconfirmedMove() {
        return last != null && last.kind() == IdRecord.WILL_MOVE ? last : null;
    }
}
