package dev.cairn.tools.objects;

import dev.cairn.tools.cli.CommandGroup;
import dev.cairn.tools.cli.Syntax;

/** The group {@code cairn objects}. */
public final class ObjectsCommand extends CommandGroup {
    public ObjectsCommand() {
        super(new Syntax("objects", "Work on an IndexDb store: objects by hash, of which the newest wins.")
                .examples(
                        "cairn objects put store $(md5sum < photo.jpg | cut -c-32) photo.jpg",
                        "cairn objects list store"));
        with("put", ObjectPutCommand::new);
        with("get", ObjectGetCommand::new);
        with("delete", ObjectDeleteCommand::new);
        with("stat", ObjectStatCommand::new);
        with("list", ObjectListCommand::new);
        with("check", ObjectCheckCommand::new);
        with("stats", ObjectStatsCommand::new);
        with("backup", ObjectBackupCommand::new);
        with("sync", ObjectSyncCommand::new);
        with("compact", ObjectCompactCommand::new);
        with("bench", ObjectBenchCommand::new);
    }
}
