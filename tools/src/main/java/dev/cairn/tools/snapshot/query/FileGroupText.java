package dev.cairn.tools.snapshot.query;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.print.TextOutput;
import dev.cairn.dbfile.query.DuplicateGroup;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.Units;
import java.io.IOException;

/**
 * Prints groups of equal files as text. There may be millions, so each is put together as bytes, because joining
 * strings costs several copies, and keeps the JIT busy for much of the run.
 */
final class FileGroupText {
    private static final byte[] BEFORE_HASH = ascii(">>>\nHash: ");
    private static final byte[] BEFORE_SIZE = ascii("\nSize: ");
    private static final byte[] BEFORE_MEMBERS = ascii("\n\n");
    private static final byte[] BEFORE_PATH = ascii(": ");
    private static final byte[] BEFORE_COUNT = ascii("\nCount: ");
    private static final byte[] BEFORE_TOTAL = ascii("\nTotal Size: ");
    private static final byte[] AFTER_TOTAL = ascii("\n<<<\n\n");
    private static final byte[] BEFORE_GRAND_TOTAL = ascii("Total size of all duplicates: ");

    private final Output out;
    private final boolean namesSnapshots;
    private final TextOutput text = TextOutput.forStream();

    FileGroupText(Output out, boolean namesSnapshots) {
        this.out = out;
        this.namesSnapshots = namesSnapshots;
    }

    void print(DuplicateGroup group) throws IOException {
        text.put(BEFORE_HASH).hex(group.digest().toBytes());
        putSize(BEFORE_SIZE, group.sizeBytes()).put(BEFORE_MEMBERS);
        for (long number = 0; number < group.count(); number++) {
            putMember(number, group.firstNameOf(number), group.member(number));
            text.endRecord(out);
        }
        text.put(BEFORE_COUNT).decimal(group.count());
        putSize(BEFORE_TOTAL, group.totalBytes()).put(AFTER_TOTAL).drainTo(out);
    }

    void printGrandTotal(long totalBytes) throws IOException {
        putSize(BEFORE_GRAND_TOTAL, totalBytes).put('\n').drainTo(out);
    }

    private void putMember(long number, long firstName, DuplicateGroup.Member member) {
        text.put('[').decimal(number);
        if (firstName != number) {
            text.put('=').decimal(firstName);
        }
        text.put(']').put(BEFORE_PATH);
        if (namesSnapshots) {
            putPath(BytePath.of(member.snapshot().file())).put(BEFORE_PATH);
        }
        putPath(member.path()).put('\n');
    }

    private TextOutput putPath(BytePath path) {
        return text.put(out.pathStyle().format(path));
    }

    private TextOutput putSize(byte[] label, long bytes) {
        return text.put(label)
                .decimal(bytes)
                .put(' ')
                .put('[')
                .ascii(Units.size(bytes))
                .put(']');
    }

    private static byte[] ascii(String text) {
        return text.getBytes(US_ASCII);
    }
}
