package dev.cairn.index.internal.log;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Receives the records of a log, in order. */
public interface RecordVisitor {
    /** The buffer is valid only during the call. */
    void visit(long location, RecordBuffer record) throws IOException;

    /**
     * Hears of a record that was written and can no longer be read.
     *
     * @param label null if that is lost too; then any number of records may be missing before the next one
     * @return whether to go on; if not, the reading fails and names the place
     */
    default boolean visitDamage(long location, @Nullable Label label) throws IOException {
        return false;
    }

    /** Follows the last record of a replay. No other thread may read the log from then until the replay returns. */
    default void finish() throws IOException {}
}
