package dev.cairn.index.internal.events;

import java.io.IOException;
import java.nio.file.Path;
import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;

@Name("dev.cairn.Sync")
@Label("Sync")
@Description("A store waited for the disk to make its log, a content file or a directory durable")
@Category("Cairn")
@StackTrace(false)
final class SyncEvent extends Event {
    @Label("Path")
    String path = "";

    @Label("Failed")
    boolean failed = true;

    static void time(Path path, StoreEvents.Sync sync) throws IOException {
        SyncEvent event = new SyncEvent();
        event.begin();
        try {
            sync.run();
            event.failed = false;
        } finally {
            if (event.shouldCommit()) {
                event.path = path.toString();
                event.commit();
            }
        }
    }
}
