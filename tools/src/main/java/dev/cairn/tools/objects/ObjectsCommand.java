package dev.cairn.tools.objects;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.IndexDbOptions;
import dev.cairn.tools.cli.CommandGroup;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.nio.file.Path;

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

    static IndexDb openReadOnly(Path directory) throws IOException {
        return IndexDb.open(IndexDbOptions.in(directory).readOnly(true));
    }

    static IndexDb openExisting(Path directory) throws IOException {
        return IndexDb.open(IndexDbOptions.in(directory).create(false));
    }
}
