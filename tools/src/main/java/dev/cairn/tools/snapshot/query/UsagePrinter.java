package dev.cairn.tools.snapshot.query;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.query.DiskUsage;
import dev.cairn.dbfile.query.Grouping;
import dev.cairn.dbfile.query.Share;
import dev.cairn.dbfile.query.Visitor;
import dev.cairn.tools.cli.Json;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.Units;
import dev.cairn.tools.report.Labels;
import java.io.IOException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Prints the answer of {@code du}: as lines, with bars on a terminal, or as JSON. */
final class UsagePrinter {
    private static final int BAR_CELLS = 16;
    private static final String EIGHTHS = " ▏▎▍▌▋▊▉█";
    private static final int SIZE_COLUMNS = "+999 kB".length();

    private final DiskUsage usage;
    private final Share total;
    private final Query query;
    private final boolean comparing;
    private final Output out;

    /** The size that fills a bar. */
    private long fullBarBytes;

    /** The depth is ignored if there is a grouping. */
    record Query(@Nullable Grouping grouping, int depth, long limit) {}

    UsagePrinter(DiskUsage usage, Share total, Query query, boolean comparing, Output out) {
        this.usage = usage;
        this.total = total;
        this.query = query;
        this.comparing = comparing;
        this.out = out;
        this.fullBarBytes = comparing ? 0 : total.bytes();
    }

    private void forEachShare(Visitor<Share> visitor) throws IOException {
        if (query.grouping == null) {
            usage.forEachPath(total.name(), query.depth, query.limit, visitor);
        } else {
            usage.forEachGroup(query.grouping, query.limit, visitor);
        }
    }

    void printLines(boolean inBytes, char lineEnd) throws IOException {
        forEachShare(share -> {
            long change = share.growthBytes();
            String sign = change < 0 ? "-" : comparing && change > 0 ? "+" : "";
            String size = sign + (inBytes ? Long.toString(Math.abs(change)) : Units.nearestSize(Math.abs(change)));
            if (out.isTerminal()) {
                // In a comparison the greatest change comes first, and sets the scale of the bars.
                fullBarBytes = Math.max(fullBarBytes, Math.abs(change));
                int columns = inBytes ? Long.toString(fullBarBytes).length() + 1 : SIZE_COLUMNS;
                out.text(alignRight(size, columns) + alignRight(proportion(share), 9) + "  " + bar(change) + "  ");
            } else {
                out.text(size + "\t");
            }
            out.path(query.grouping == null ? share.name() : Labels.ofGroup(query.grouping, share))
                    .write(lineEnd);
            return true;
        });
    }

    /** A share as a percentage of the total, or in a comparison its change as a percentage of its earlier size. */
    private String proportion(Share share) {
        if (!comparing) {
            return total.bytes() == 0 ? "" : percent("%.1f%%", share.bytes(), total.bytes());
        }
        if (share.growthBytes() == 0) {
            return "";
        }
        if (share.earlierBytes() == 0) {
            return "new";
        }
        return share.growthBytes() / share.earlierBytes() >= 10
                ? ">+999%"
                : percent("%+.1f%%", share.growthBytes(), share.earlierBytes());
    }

    private static String percent(String format, long part, long whole) {
        return String.format(Locale.ROOT, format, 100.0 * part / whole);
    }

    private String bar(long change) {
        long eighths = Math.round(8.0 * BAR_CELLS * Math.abs(change) / Math.max(1, fullBarBytes));
        StringBuilder bar = new StringBuilder();
        for (int cell = 0; cell < BAR_CELLS; cell++) {
            int filled = Math.clamp(eighths - 8L * cell, 0, 8);
            bar.append(change < 0 && filled > 0 ? '░' : EIGHTHS.charAt(filled));
        }
        return bar.toString();
    }

    private static String alignRight(String text, int columns) {
        return " ".repeat(Math.max(0, columns - text.length())) + text;
    }

    void printJson(BytePath root) throws IOException {
        Json.print(out, json -> {
            Json.writePath(json, "root", root);
            Json.writePath(json, "path", total.name());
            json.writeBooleanField("apparent", usage.countsLengths());
            json.writeBooleanField("hardLinksOnce", usage.countsLinksOnce());
            writeSizes(json, total);
            json.writeArrayFieldStart(query.grouping == null ? "entries" : "groups");
            forEachShare(share -> {
                writeShare(json, share);
                return true;
            });
            json.writeEndArray();
        });
    }

    private void writeShare(JsonGenerator json, Share share) throws IOException {
        json.writeStartObject();
        if (query.grouping == null) {
            Json.writePath(json, "path", share.name());
            json.writeBooleanField("directory", share.isDirectory());
        } else {
            Json.writePath(json, "name", share.name());
        }
        writeSizes(json, share);
        json.writeEndObject();
    }

    private void writeSizes(JsonGenerator json, Share share) throws IOException {
        json.writeNumberField("bytes", share.bytes());
        if (comparing) {
            json.writeNumberField("earlierBytes", share.earlierBytes());
            json.writeNumberField("growthBytes", share.growthBytes());
        }
        json.writeNumberField("count", share.entryCount());
    }
}
