package dev.cairn.index.internal.log;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Receives the records of a log, in order. */
public interface RecordVisitor {
    /** The buffer is valid only during the call. */
    void visit(long location, RecordBuffer record) throws IOException;

    /**
     * Hears of a record that can no longer be read, and returns whether to go on; if not, the reading fails there. If
     * the label is lost too it is null, and any number of records may be missing before the next one.
     */
    default boolean visitDamage(long location, @Nullable Label label) throws IOException {
        return false;
    }

    /** Follows the last record of a replay. No other thread may read the log from then until the replay returns. */
    default void finish() throws IOException {}
}
