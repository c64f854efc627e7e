package dev.cairn.dbfile.internal.usage;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.cairn.dbfile.internal.format.Extension;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.PathBuffer;

/**
 * What files are grouped by, under the names of the exported {@code Grouping}. A key is one or more words,
 * which compare unsigned.
 */
public enum GroupKey {
    /** The key is the extension, eight bytes to a word. Zeros mark its end, since no name holds a zero. */
    EXTENSION {
        @Override
        long word(MeasuredTree tree, long position, int depth) throws FormatException {
            PathBuffer path = tree.pathAt(position);
            int from = Extension.start(path.bytes(), path.length()) + depth * Long.BYTES;
            int count = Math.min(Long.BYTES, path.length() - from);
            long word = 0;
            for (int i = 0; i < count; i++) {
                word |= (Extension.lowerCase(path.bytes()[from + i]) & 0xFFL) << (Long.SIZE - Byte.SIZE * (i + 1));
            }
            return word;
        }

        @Override
        boolean isLast(long word) {
            return (word & 0xFF) == 0;
        }

        @Override
        byte[] name(MeasuredTree tree, long position) throws FormatException {
            PathBuffer path = tree.pathAt(position);
            return Extension.of(path.bytes(), path.length());
        }
    },

    OWNER {
        @Override
        long word(MeasuredTree tree, long position, int depth) {
            return tree.ownerAt(position);
        }

        @Override
        byte[] name(MeasuredTree tree, long position) {
            long owner = tree.ownerAt(position);
            return owner < 0 ? new byte[0] : Long.toString(owner).getBytes(US_ASCII);
        }
    },

    AGE {
        @Override
        long word(MeasuredTree tree, long position, int depth) throws FormatException {
            return Ages.numberOf(tree.ageSecondsAt(position));
        }

        @Override
        byte[] name(MeasuredTree tree, long position) throws FormatException {
            return Ages.NAMES.get(Ages.numberOf(tree.ageSecondsAt(position))).getBytes(US_ASCII);
        }
    };

    abstract long word(MeasuredTree tree, long position, int depth) throws FormatException;

    /** Whether a key ends with this word. */
    boolean isLast(long word) {
        return true;
    }

    /** The name of a file's group. */
    abstract byte[] name(MeasuredTree tree, long position) throws FormatException;
}
