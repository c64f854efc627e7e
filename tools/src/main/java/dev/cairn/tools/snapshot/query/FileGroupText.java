package dev.cairn.tools.snapshot.query;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.export.PathStyle;
import dev.cairn.dbfile.query.DuplicateGroup;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.Units;
import java.io.IOException;
import java.util.Arrays;

/**
 * Prints groups of equal files as text. There may be millions, so it puts each together as bytes: joining strings costs
 * several copies, and keeps the JIT busy for much of the run.
 */
final class FileGroupText {
    private static final byte[] HEX_DIGITS = ascii("0123456789abcdef");
    private static final byte[] BEFORE_HASH = ascii(">>>\nHash: ");
    private static final byte[] BEFORE_SIZE = ascii("\nSize: ");
    private static final byte[] BEFORE_MEMBERS = ascii("\n\n");
    private static final byte[] BEFORE_PATH = ascii(": ");
    private static final byte[] BEFORE_COUNT = ascii("\nCount: ");
    private static final byte[] BEFORE_TOTAL = ascii("\nTotal Size: ");
    private static final byte[] AFTER_TOTAL = ascii("\n<<<\n\n");
    private static final byte[] BEFORE_GRAND_TOTAL = ascii("Total size of all duplicates: ");

    /** Room for all of our own text that can come between two paths, with the longest digest and numbers. */
    private static final int OWN_TEXT_BYTES = 1024;

    private final Output out;
    private final boolean namesSnapshots;
    private byte[] text = new byte[2 * OWN_TEXT_BYTES];
    private int length;

    FileGroupText(Output out, boolean namesSnapshots) {
        this.out = out;
        this.namesSnapshots = namesSnapshots;
    }

    void print(DuplicateGroup group) throws IOException {
        put(BEFORE_HASH);
        putHex(group.digest().toBytes());
        put(BEFORE_SIZE);
        putSize(group.sizeBytes());
        put(BEFORE_MEMBERS);
        for (long number = 0; number < group.count(); number++) {
            putMember(number, group.firstNameOf(number), group.member(number));
            if (length > OWN_TEXT_BYTES) {
                drain();
            }
        }
        put(BEFORE_COUNT);
        putNumber(group.count());
        put(BEFORE_TOTAL);
        putSize(group.totalBytes());
        put(AFTER_TOTAL);
        drain();
    }

    void printGrandTotal(long totalBytes) throws IOException {
        put(BEFORE_GRAND_TOTAL);
        putSize(totalBytes);
        put('\n');
        drain();
    }

    private void putMember(long number, long firstName, DuplicateGroup.Member member) {
        put('[');
        putNumber(number);
        if (firstName != number) {
            put('=');
            putNumber(firstName);
        }
        put(']');
        put(BEFORE_PATH);
        if (namesSnapshots) {
            putPath(BytePath.of(member.snapshot().file()));
            put(BEFORE_PATH);
        }
        putPath(member.path());
        put('\n');
    }

    private void putPath(BytePath path) {
        PathStyle style = out.pathStyle();
        byte[] shown = style == PathStyle.RAW ? path.toBytes() : style.format(path);
        if (text.length < length + shown.length + OWN_TEXT_BYTES) {
            text = Arrays.copyOf(text, length + shown.length + OWN_TEXT_BYTES);
        }
        put(shown);
    }

    private void putSize(long bytes) {
        putNumber(bytes);
        put(' ');
        put('[');
        put(ascii(Units.size(bytes)));
        put(']');
    }

    /** The number must not be negative. */
    private void putNumber(long number) {
        int digits = 1;
        for (long rest = number; rest >= 10; rest /= 10) {
            digits++;
        }
        long rest = number;
        for (int at = length + digits - 1; at >= length; at--, rest /= 10) {
            text[at] = (byte) ('0' + rest % 10);
        }
        length += digits;
    }

    private void putHex(byte[] bytes) {
        for (int i = 0; i < bytes.length; i++) {
            text[length + 2 * i] = HEX_DIGITS[(bytes[i] >> 4) & 15];
            text[length + 2 * i + 1] = HEX_DIGITS[bytes[i] & 15];
        }
        length += 2 * bytes.length;
    }

    private void put(char letter) {
        text[length++] = (byte) letter;
    }

    private void put(byte[] bytes) {
        System.arraycopy(bytes, 0, text, length, bytes.length);
        length += bytes.length;
    }

    private void drain() throws IOException {
        out.write(text, 0, length);
        length = 0;
    }

    private static byte[] ascii(String text) {
        return text.getBytes(US_ASCII);
    }
}
