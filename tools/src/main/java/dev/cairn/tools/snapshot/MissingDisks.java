package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Companion;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds the recorded mount points below which every file is missing. */
final class MissingDisks {
    private final Snapshot snapshot;
    private final Map<BytePath, Long> missingCounts = new TreeMap<>();

    MissingDisks(Snapshot snapshot) {
        this.snapshot = snapshot;
        for (BytePath mount : snapshot.companion().map(Companion::mountPoints).orElse(List.of())) {
            missingCounts.put(mount, 0L);
        }
    }

    void noteMissing(BytePath file) {
        byte[] path = file.toBytes();
        for (int at = 0; at < path.length && !missingCounts.isEmpty(); at++) {
            if (path[at] == '/') {
                missingCounts.computeIfPresent(BytePath.of(Arrays.copyOf(path, at)), (_, count) -> count + 1);
            }
        }
    }

    List<BytePath> mountPoints() throws IOException {
        List<BytePath> empty = new ArrayList<>();
        for (Map.Entry<BytePath, Long> mount : missingCounts.entrySet()) {
            if (mount.getValue() > 0 && mount.getValue() == countFilesBelow(mount.getKey())) {
                empty.add(mount.getKey());
            }
        }
        return empty;
    }

    private long countFilesBelow(BytePath mount) throws IOException {
        long count = 0;
        for (EntryCursor entry = snapshot.subtree(mount); entry.next(); ) {
            count += entry.type() == FileType.REGULAR_FILE ? 1 : 0;
        }
        return count;
    }
}
