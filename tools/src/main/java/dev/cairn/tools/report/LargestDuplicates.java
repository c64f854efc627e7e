package dev.cairn.tools.report;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.DuplicateGroup;
import dev.cairn.dbfile.query.Duplicates;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/** The groups of equal files whose spare copies take the most bytes, and the sum over all groups. */
final class LargestDuplicates {
    private static final int MOST_GROUPS = 15;
    private static final int MOST_PATHS = 4;
    private static final Comparator<Group> BY_SPARE_BYTES = Comparator.comparingDouble(Group::spareBytes);

    private final Queue<Group> largest = new PriorityQueue<>(BY_SPARE_BYTES);
    private long groupCount;
    private double spareBytes;

    private record Group(double spareBytes, long sizeBytes, long count, List<String> paths) {}

    private LargestDuplicates() {}

    static LargestDuplicates in(Snapshot snapshot) throws IOException {
        LargestDuplicates duplicates = new LargestDuplicates();
        Duplicates.in(snapshot).forEachFileGroup(group -> {
            duplicates.add(group);
            return true;
        });
        return duplicates;
    }

    private void add(DuplicateGroup group) throws IOException {
        double spare = (double) group.sizeBytes() * (group.count() - 1);
        groupCount++;
        spareBytes += spare;
        if (largest.size() == MOST_GROUPS) {
            if (spare <= largest.element().spareBytes) {
                return;
            }
            largest.remove();
        }
        List<String> paths = new ArrayList<>();
        for (long number = 0; number < Math.min(group.count(), MOST_PATHS); number++) {
            paths.add(Labels.of(group.member(number).path()));
        }
        largest.add(new Group(spare, group.sizeBytes(), group.count(), paths));
    }

    void writeFields(JsonGenerator json) throws IOException {
        json.writeNumberField("groupCount", groupCount);
        json.writeNumberField("spareBytes", spareBytes);
        json.writeArrayFieldStart("groups");
        for (Group group : largest.stream().sorted(BY_SPARE_BYTES.reversed()).toList()) {
            json.writeStartObject();
            json.writeNumberField("spareBytes", group.spareBytes);
            json.writeNumberField("bytes", group.sizeBytes);
            json.writeNumberField("count", group.count);
            json.writeFieldName("paths");
            json.writeArray(group.paths.toArray(String[]::new), 0, group.paths.size());
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
