package dev.cairn.tools.snapshot.query;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.DuplicateGroup;
import dev.cairn.dbfile.query.Duplicates;
import dev.cairn.tools.cli.Json;
import dev.cairn.tools.cli.Output;
import java.io.IOException;
import java.util.List;

/** Prints the results of {@code cairn dupes}: as groups of files, as groups of directories, or as JSON. */
final class DupesPrinter {
    private final List<Snapshot> snapshots;
    private final Output out;
    private long totalBytes;
    private boolean rootsPrinted;

    DupesPrinter(List<Snapshot> snapshots, Output out) {
        this.snapshots = snapshots;
        this.out = out;
    }

    void printFiles(Duplicates duplicates) throws IOException {
        FileGroupText text = new FileGroupText(out, snapshots.size() > 1);
        duplicates.forEachFileGroup(group -> {
            text.print(group);
            totalBytes += Math.min(group.totalBytes(), Long.MAX_VALUE - totalBytes);
            return true;
        });
        text.printGrandTotal(totalBytes);
    }

    void printDirectories(Duplicates duplicates, boolean withTree) throws IOException {
        duplicates.forEachDirectoryGroup(group -> {
            printRoots();
            out.line("Signature: " + group.digest());
            for (long i = 0; i < group.count(); i++) {
                printMember(group.firstNameOf(i) == i ? "  " : "= ", group.member(i));
            }
            if (withTree) {
                TreeDrawing drawing = new TreeDrawing();
                group.forEachPart(part -> {
                    drawing.draw(part.line(), out.text("  ")).line("     [" + part.signature() + "]");
                    return true;
                });
            }
            out.line();
            return true;
        });
        printRoots();
    }

    /** Prints the roots once, after the search has accepted the snapshots, so that a refusal prints nothing. */
    private void printRoots() throws IOException {
        for (Snapshot snapshot : rootsPrinted ? List.<Snapshot>of() : snapshots) {
            printMember(
                    "", new DuplicateGroup.Member(snapshot, snapshot.origin().root()));
        }
        rootsPrinted = true;
    }

    private void printMember(String lead, DuplicateGroup.Member member) throws IOException {
        out.text(lead);
        if (snapshots.size() > 1) {
            out.path(BytePath.of(member.snapshot().file())).text(": ");
        }
        out.path(member.path()).line();
    }

    void printJson(Duplicates duplicates, boolean ofDirectories) throws IOException {
        Json.print(out, json -> {
            json.writeArrayFieldStart("groups");
            if (ofDirectories) {
                duplicates.forEachDirectoryGroup(group -> write(json, "signature", group));
            } else {
                duplicates.forEachFileGroup(group -> write(json, "hash", group));
            }
            json.writeEndArray();
        });
    }

    private static boolean write(JsonGenerator json, String digestField, DuplicateGroup group) throws IOException {
        json.writeStartObject();
        json.writeStringField(digestField, group.digest().toString());
        json.writeNumberField("size", group.sizeBytes());
        json.writeArrayFieldStart("members");
        for (long i = 0; i < group.count(); i++) {
            DuplicateGroup.Member member = group.member(i);
            json.writeStartObject();
            Json.writePath(json, "snapshot", BytePath.of(member.snapshot().file()));
            Json.writePath(json, "path", member.path());
            if (group.firstNameOf(i) != i) {
                json.writeNumberField("sameAs", group.firstNameOf(i));
            }
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
        return true;
    }
}
