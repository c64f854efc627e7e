package dev.cairn.index.internal.events;

import dev.cairn.core.internal.function.ThrowingSupplier;
import java.io.IOException;
import java.nio.file.Path;
import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;

@Name("dev.cairn.Compaction")
@Label("Compaction")
@Description("A store copied the live records of one segment to the end of its log, and dropped the segment")
@Category("Cairn")
@StackTrace(false)
final class CompactionEvent extends Event {
    @Label("Segment")
    String segment = "";

    @Label("Copied")
    @DataAmount
    long copiedBytes;

    @Label("Failed")
    boolean failed = true;

    static void time(Path segment, ThrowingSupplier<Long, IOException> compaction) throws IOException {
        CompactionEvent event = new CompactionEvent();
        event.segment = segment.toString();
        event.begin();
        try {
            event.copiedBytes = compaction.get();
            event.failed = false;
        } finally {
            event.commit();
        }
    }
}
