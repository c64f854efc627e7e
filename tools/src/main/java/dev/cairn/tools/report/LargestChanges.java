package dev.cairn.tools.report;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryId;
import dev.cairn.dbfile.query.DiskUsage;
import dev.cairn.dbfile.query.Share;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The paths that have grown or shrunk most. One large file changes every directory above it, and a new directory has
 * only new files, so the plain ranking says the same thing many times. This leaves the repetitions out.
 */
final class LargestChanges {
    private static final int CANDIDATES = 2000;
    private static final int MOST_SHOWN = 20;

    /** A directory is left out if one entry in it accounts for this share of its change. */
    private static final double EXPLAINED = 0.9;

    /** A changed path. It holds IDs in place of paths, which can be very long. */
    private record Change(EntryId id, EntryId parent, String label, boolean directory, long bytes, long earlierBytes) {
        long growthBytes() {
            return bytes - earlierBytes;
        }

        boolean cameOrWentWhole() {
            return bytes == 0 || earlierBytes == 0;
        }
    }

    private LargestChanges() {}

    static void write(DiskUsage growth, JsonGenerator json) throws IOException {
        List<Change> ranking = new ArrayList<>();
        growth.forEachPath(BytePath.ROOT, Integer.MAX_VALUE, CANDIDATES, share -> {
            if (!share.name().equals(BytePath.ROOT)) {
                ranking.add(changeOf(share));
            }
            return true;
        });
        for (Change change : withoutRepetitions(ranking)) {
            json.writeStartObject();
            json.writeStringField("name", change.label + (change.directory ? "/" : ""));
            json.writeNumberField("bytes", change.bytes);
            json.writeNumberField("earlierBytes", change.earlierBytes);
            json.writeEndObject();
        }
    }

    private static Change changeOf(Share share) {
        BytePath path = share.name();
        int parentLength = Math.max(0, path.length() - path.name().length() - 1);
        return new Change(
                EntryId.forPath(path),
                EntryId.forPath(BytePath.of(Arrays.copyOf(path.toBytes(), parentLength))),
                Labels.of(path),
                share.isDirectory(),
                share.bytes(),
                share.earlierBytes());
    }

    private static List<Change> withoutRepetitions(List<Change> ranking) {
        Map<EntryId, Change> byId = new HashMap<>();
        ranking.forEach(change -> byId.put(change.id, change));
        Set<EntryId> repetitions = new HashSet<>();
        for (Change change : ranking) {
            Change parent = byId.get(change.parent);
            if (parent != null && parent.cameOrWentWhole()) {
                repetitions.add(change.id);
            } else if (parent != null && (double) change.growthBytes() / parent.growthBytes() >= EXPLAINED) {
                repetitions.add(parent.id);
            }
        }
        return ranking.stream()
                .filter(change -> !repetitions.contains(change.id))
                .limit(MOST_SHOWN)
                .toList();
    }
}
