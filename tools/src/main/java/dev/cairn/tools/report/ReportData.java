package dev.cairn.tools.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.cairn.core.internal.function.BackgroundWork;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.usage.Ages;
import dev.cairn.dbfile.query.DiskUsage;
import dev.cairn.dbfile.query.Grouping;
import dev.cairn.dbfile.query.Share;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers all that a page shows, as one JSON object. Each of its parts has a bound, whatever the snapshot. */
public final class ReportData implements AutoCloseable {
    private static final int MOST_EXTENSIONS = 11;
    private static final int MOST_FILES = 25;

    private final ByteArrayOutputStream written = new ByteArrayOutputStream();
    private final JsonGenerator json;

    /** Finding duplicates takes as long as all the rest, so it has a thread of its own. It is null without digests. */
    private final @Nullable BackgroundWork<LargestDuplicates> duplicates;

    public ReportData(Snapshot snapshot) throws IOException {
        this.json = new JsonFactory().createGenerator(written).setCharacterEscapes(new ScriptEscapes());
        json.writeStartObject();
        json.writeStringField("root", Labels.of(snapshot.origin().root()));
        json.writeStringField("created", timeOf(snapshot));
        this.duplicates = snapshot.hashAlgorithm().isEmpty()
                ? null
                : new BackgroundWork<>("cairn-duplicates", () -> LargestDuplicates.in(snapshot));
    }

    private static String timeOf(Snapshot snapshot) {
        LocalDateTime utc = LocalDateTime.ofInstant(snapshot.origin().created().toInstant(), ZoneOffset.UTC);
        return utc.truncatedTo(ChronoUnit.MINUTES).toString().replace('T', ' ') + " UTC";
    }

    /** Adds the tree, the groups and the largest files. */
    public void addUsage(DiskUsage usage) throws IOException {
        json.writeBooleanField("apparent", usage.countsLengths());
        json.writeArrayFieldStart("nodes");
        Optional<Share> root = usage.total();
        if (root.isPresent()) {
            new FoldedTree(usage, json).write(root.get(), written);
        }
        json.writeEndArray();

        List<Share> extensions = new ArrayList<>();
        usage.forEachGroup(Grouping.EXTENSION, MOST_EXTENSIONS, extensions::add);
        writeShares("extensions", extensions, Grouping.EXTENSION);

        List<Share> ages = new ArrayList<>();
        usage.forEachGroup(Grouping.AGE, Long.MAX_VALUE, ages::add);
        ages.sort(Comparator.comparingInt(age -> Ages.NAMES.indexOf(age.name().toString())));
        writeShares("ages", ages, Grouping.AGE);

        List<Share> files = new ArrayList<>();
        usage.forEachFile(MOST_FILES, files::add);
        writeShares("files", files, null);
    }

    private void writeShares(String field, List<Share> shares, @Nullable Grouping grouping) throws IOException {
        json.writeArrayFieldStart(field);
        for (Share share : shares) {
            json.writeStartObject();
            json.writeStringField("name", Labels.of(grouping == null ? share.name() : Labels.ofGroup(grouping, share)));
            json.writeNumberField("bytes", share.bytes());
            json.writeNumberField("count", share.entryCount());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    public void addGrowth(DiskUsage growth, Snapshot earlier) throws IOException {
        Optional<Share> total = growth.total();
        json.writeObjectFieldStart("growth");
        json.writeStringField("since", timeOf(earlier));
        json.writeNumberField("bytes", total.map(Share::bytes).orElse(0L));
        json.writeNumberField("earlierBytes", total.map(Share::earlierBytes).orElse(0L));
        json.writeArrayFieldStart("changes");
        LargestChanges.write(growth, json);
        json.writeEndArray();
        json.writeEndObject();
    }

    /** Returns the JSON in UTF-8. If the snapshot lacks digests, the page says that duplicates may be missing. */
    public byte[] finish(Collection<String> caveats, boolean lacksDigests) throws IOException {
        json.writeArrayFieldStart("caveats");
        for (String caveat : caveats) {
            json.writeString(Labels.of(BytePath.of(caveat)));
        }
        json.writeEndArray();
        if (duplicates != null) {
            json.writeObjectFieldStart("duplicates");
            json.writeBooleanField("incomplete", lacksDigests);
            duplicates.result().writeFields(json);
            json.writeEndObject();
        }
        json.writeEndObject();
        json.close();
        return written.toByteArray();
    }

    @Override
    public void close() {
        if (duplicates != null) {
            duplicates.close();
        }
    }
}
