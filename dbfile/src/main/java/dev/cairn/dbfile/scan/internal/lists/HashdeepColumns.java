package dev.cairn.dbfile.scan.internal.lists;

import dev.cairn.dbfile.scan.internal.lists.ListLine.Checksum;
import dev.cairn.dbfile.scan.internal.lists.ListLine.Listed;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads the lines under a header such as {@code size,md5,sha256,filename}, passing over Tiger and Whirlpool. A bad
 * header or line is an {@link IllegalArgumentException} with the reason.
 */
final class HashdeepColumns {
    private static final Pattern SIZE = Pattern.compile("[0-9]{1,18}");

    private final List<String> names;

    HashdeepColumns(String header) {
        names = List.of(header.strip().split(",", -1));
        if (!names.getFirst().equals("size") || !names.getLast().equals("filename")) {
            throw new IllegalArgumentException("expected hashdeep's columns, from size to filename");
        }
        if (names.stream().noneMatch(Algorithms::isKnown)) {
            throw new IllegalArgumentException("expected a column of md5, sha1 or sha256");
        }
    }

    Listed parse(long number, String text) {
        // The name comes last, and may have commas.
        String[] fields = text.split(",", names.size());
        if (fields.length < names.size() || !SIZE.matcher(fields[0]).matches() || fields[fields.length - 1].isEmpty()) {
            throw new IllegalArgumentException("expected " + String.join(",", names));
        }
        List<Checksum> checksums = new ArrayList<>();
        for (int column = 1; column < fields.length - 1; column++) {
            if (Algorithms.isKnown(names.get(column))) {
                checksums.add(Algorithms.tagged(names.get(column), fields[column]));
            }
        }
        return new Listed(number, fields[fields.length - 1], Long.parseLong(fields[0]), checksums);
    }
}
