package dev.cairn.index.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.ForgedLog;
import dev.cairn.index.Scratch;
import dev.cairn.index.StoreFormatException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Any bytes as a log of IDs give a format exception, or a tree that stays within its root. A rebuild always opens. */
public final class IdLogFuzzer {
    private IdLogFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        try (Scratch scratch = new Scratch()) {
            Scratch.copy(Path.of("src/test/formats/1/files"), scratch.path);
            if (input.length % 2 == 0) {
                Files.write(scratch.path.resolve(".cairn/log/00000001.log"), input);
            } else {
                ForgedLog.append(scratch.path.resolve(".cairn/log"), ForgedLog.payloadsOf(input));
            }
            try {
                check(scratch.path, FileDatabaseOption.WITHOUT_SCAN);
            } catch (StoreFormatException refused) {
                if (refused.problem() == StoreFormatException.Problem.DAMAGED) {
                    check(scratch.path, FileDatabaseOption.REBUILD_IF_DAMAGED);
                }
            }
        }
    }

    private static void check(Path root, FileDatabaseOption option) throws IOException {
        try (FileDatabase db = FileDatabase.open(root, option)) {
            for (ItemId id : db.getAll(false)) {
                Path path = db.locateAbsolute(id);
                assertThat(path.normalize()).startsWithRaw(root).hasParentRaw(db.locateAbsolute(db.getParent(id)));
                assertThat(path.startsWith(root.resolve(".cairn"))).isFalse();
            }
            db.scanForChanges(ItemId.databaseId(), ScanPolicy.ADD_NEW, true);
            assertThat(db.getAll(false)).hasSize(3);
        }
    }
}
