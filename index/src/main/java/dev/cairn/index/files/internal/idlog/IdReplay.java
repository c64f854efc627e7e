package dev.cairn.index.files.internal.idlog;

import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.internal.log.Label;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.log.RecordBuffer;
import dev.cairn.index.internal.log.RecordVisitor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fills an empty tree from a log, in groups whose cache misses overlap. {@link #close} applies the last group. */
public final class IdReplay implements RecordVisitor, AutoCloseable {
    private static final int GROUP_RECORDS = 16;

    private final MappedLog log;
    private final ItemTree tree;
    private final boolean skipsDamage;
    private final List<IdRecord> waiting = new ArrayList<>();
    private @Nullable IdRecord last;
    private long recordCount;
    private boolean skippedDamage;

    public IdReplay(MappedLog log, ItemTree tree, boolean skipsDamage) {
        this.log = log;
        this.tree = tree;
        this.skipsDamage = skipsDamage;
    }

    @Override
    public void visit(long location, RecordBuffer payload) throws IOException {
        last = IdRecord.decode(payload);
        if (last != null) {
            recordCount++;
            waiting.add(last);
            if (waiting.size() == GROUP_RECORDS) {
                applyWaiting();
            }
        } else if (!visitDamage(location, null)) {
            throw log.damaged(location, "expected the record of an ID");
        }
    }

    @Override
    public boolean visitDamage(long location, @Nullable Label label) {
        skippedDamage = skipsDamage;
        return skipsDamage;
    }

    private void applyWaiting() {
        byte[][] names = new byte[waiting.size()][];
        for (int i = 0; i < names.length; i++) {
            names[i] = waiting.get(i).item().name();
        }
        tree.prefetch(names);
        for (IdRecord record : waiting) {
            record.applyTo(tree);
        }
        waiting.clear();
    }

    @Override
    public void close() {
        applyWaiting();
    }

    long recordCount() {
        return recordCount;
    }

    public boolean skippedDamage() {
        return skippedDamage;
    }

    /** The move that the last record announces, if it does: the process may have died while making it. */
    public @Nullable IdRecord unconfirmedMove() {
        return last != null && last.kind() == IdRecord.WILL_MOVE ? last : null;
    }
}
