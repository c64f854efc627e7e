package dev.cairn.dbfile.internal.usage;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.cairn.dbfile.internal.format.Extension;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.PathBuffer;
import dev.cairn.dbfile.internal.sort.GroupSort;

/** What files are grouped by, under the names of the exported {@code Grouping}. */
public enum GroupKey {
    EXTENSION,
    OWNER,
    AGE;

    int wordCount() {
        return this == EXTENSION ? GroupSort.TEXT : 1;
    }

    /** One word of a file's key, for {@link GroupSort}. */
    long word(MeasuredTree tree, long position, int depth) throws FormatException {
        return switch (this) {
            case EXTENSION -> extensionWord(tree.pathAt(position), depth);
            case OWNER -> tree.ownerAt(position);
            case AGE -> Ages.numberOf(tree.ageSecondsAt(position));
        };
    }

    /** Eight bytes of the extension. Zeros mark its end, since no name holds a zero. */
    private static long extensionWord(PathBuffer path, int depth) {
        int from = Extension.start(path.bytes(), path.length()) + depth * Long.BYTES;
        int count = Math.min(Long.BYTES, path.length() - from);
        long word = 0;
        for (int i = 0; i < count; i++) {
            word |= (Extension.lowerCase(path.bytes()[from + i]) & 0xFFL) << (Long.SIZE - Byte.SIZE * (i + 1));
        }
        return word;
    }

    /** The name of a file's group. */
    byte[] name(MeasuredTree tree, long position) throws FormatException {
        if (this == EXTENSION) {
            PathBuffer path = tree.pathAt(position);
            return Extension.of(path.bytes(), path.length());
        }
        long key = word(tree, position, 0);
        String name = this == AGE ? Ages.NAMES.get((int) key) : key < 0 ? "" : Long.toString(key);
        return name.getBytes(US_ASCII);
    }
}
