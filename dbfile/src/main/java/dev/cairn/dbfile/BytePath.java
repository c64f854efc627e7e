package dev.cairn.dbfile;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.internal.format.Extension;
import dev.cairn.dbfile.internal.format.PathOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A path as the file system holds it: bytes, with {@code /} between names. Immutable.
 *
 * <p>Its string form is UTF-8, in which any other byte stands as the lone surrogate U+DC00 plus its value. So {@code
 * of(path.toString())} always equals {@code path}. Paths sort in walk order: {@code .}, {@code a}, {@code a/z}, {@code
 * a-b}.
 */
public final class BytePath implements Comparable<BytePath> {
    /** The path of a snapshot's top directory, {@code .}. */
    public static final BytePath ROOT = new BytePath(new byte[] {'.'});

    private final byte[] bytes;

    /** Takes ownership of the array, without copying it. */
    BytePath(byte[] bytes) {
        this.bytes = bytes;
    }

    /** A path with a copy of these bytes, which are neither checked nor normalised. */
    public static BytePath of(byte[] bytes) {
        return new BytePath(bytes.clone());
    }

    /**
     * A path with the UTF-8 bytes of the text, which is not normalised.
     *
     * @throws IllegalArgumentException if the text has a lone surrogate outside U+DC80 to U+DCFF, which stands for no
     *     byte
     */
    public static BytePath of(String text) {
        return new BytePath(PathBytes.encode(text));
    }

    /** Takes the raw bytes of a path on the default file system, whatever the locale. */
    public static BytePath of(Path path) {
        return new BytePath(PathBytes.of(path));
    }

    /** The number of bytes. */
    public int length() {
        return bytes.length;
    }

    /** A copy of the bytes. */
    public byte[] toBytes() {
        return bytes.clone();
    }

    /** The path on the default file system with exactly these bytes, whatever the locale. */
    public Path toPath() {
        return PathBytes.toPath(bytes);
    }

    /** The last name: what follows the last {@code /}, or the whole path if it has none. */
    public BytePath name() {
        return new BytePath(Arrays.copyOfRange(bytes, PathOrder.nameStart(bytes, bytes.length), bytes.length));
    }

    /**
     * What follows the last dot of the last name, with ASCII letters in lower case. It is empty if the name has no dot,
     * or only the one that it begins with.
     */
    public BytePath extension() {
        return new BytePath(Extension.of(bytes, bytes.length));
    }

    /** Appends a relative path. {@link #ROOT} on either side adds nothing. */
    public BytePath resolve(BytePath relative) {
        if (relative.equals(ROOT)) {
            return this;
        }
        if (equals(ROOT) || bytes.length == 0) {
            return relative;
        }
        int kept = bytes[bytes.length - 1] == '/' ? bytes.length - 1 : bytes.length;
        byte[] joined = Arrays.copyOf(bytes, kept + 1 + relative.bytes.length);
        joined[kept] = '/';
        System.arraycopy(relative.bytes, 0, joined, kept + 1, relative.bytes.length);
        return new BytePath(joined);
    }

    /** Whether this path is the directory itself, or lies anywhere below it. Every path is within {@link #ROOT}. */
    public boolean isWithin(BytePath directory) {
        return PathOrder.isWithin(bytes, bytes.length, directory.bytes, directory.bytes.length);
    }

    /** The directories on the way to this path, from the top down: {@code a} and {@code a/b} for {@code a/b/c}. */
    public List<BytePath> ancestors() {
        List<BytePath> ancestors = new ArrayList<>();
        for (int at = 1; at < bytes.length; at++) {
            if (bytes[at] == '/') {
                ancestors.add(new BytePath(Arrays.copyOf(bytes, at)));
            }
        }
        return ancestors;
    }

    /** The array itself, which the caller must not change. */
    byte[] bytes() {
        return bytes;
    }

    @Override
    public int compareTo(BytePath other) {
        return PathOrder.compare(bytes, bytes.length, other.bytes, other.bytes.length);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof BytePath path && Arrays.equals(bytes, path.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        return PathBytes.decode(bytes);
    }
}
