package dev.cairn.core.internal.tree;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * Converts between a file name's bytes, {@link Path} and {@link String} without losing a byte, in any locale.
 *
 * <p>A Unix {@code Path} holds the raw bytes, but only its URI form lets them in and out. In a string, a byte that is
 * not part of valid UTF-8 stands as the lone surrogate U+DC00 plus its value.
 */
public final class PathBytes {
    private static final boolean NAMES_ARE_BYTES = File.separatorChar == '/';
    private static final int ESCAPE_BASE = 0xDC00;

    private PathBytes() {}

    /** The bytes of a path, relative or absolute as it is, with {@code /} between names. */
    public static byte[] of(Path path) {
        String text = path.toString();
        if (!NAMES_ARE_BYTES) {
            return encode(text.replace(File.separatorChar, '/'));
        }
        if (isAscii(text)) {
            return text.getBytes(ISO_8859_1);
        }
        String escaped = Path.of("/").resolve(path).toUri().getRawPath();
        int end = escaped.endsWith("/") ? escaped.length() - 1 : escaped.length();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(end);
        for (int i = path.isAbsolute() ? 0 : 1; i < end; i++) {
            if (escaped.charAt(i) == '%') {
                bytes.write(HexFormat.fromHexDigits(escaped, i + 1, i + 3));
                i += 2;
            } else {
                bytes.write(escaped.charAt(i));
            }
        }
        return bytes.toByteArray();
    }

    public static Path toPath(byte[] bytes) {
        String text = decode(bytes);
        if (!NAMES_ARE_BYTES || isAscii(text)) {
            return Path.of(text);
        }
        StringBuilder uri = new StringBuilder("file://");
        boolean startsName = true;
        for (byte b : bytes) {
            if (b != '/') {
                HexFormat.of().toHexDigits(uri.append(startsName ? "/%" : "%"), b);
            }
            startsName = b == '/';
        }
        Path absolute = Path.of(URI.create(uri.toString()));
        return bytes[0] == '/' ? absolute : absolute.subpath(0, absolute.getNameCount());
    }

    /** Reads UTF-8, keeping other bytes as lone surrogates. */
    public static String decode(byte[] bytes) {
        String plain = new String(bytes, UTF_8);
        if (plain.indexOf('\uFFFD') < 0) {
            return plain;
        }
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (decoder.decode(in, out, true).isError()) {
            out.put((char) (ESCAPE_BASE | (in.get() & 0xFF)));
        }
        return out.flip().toString();
    }

    /**
     * The inverse of {@link #decode}.
     *
     * @throws IllegalArgumentException for a lone surrogate that stands for no byte
     */
    public static byte[] encode(String text) {
        if (isAscii(text)) {
            return text.getBytes(ISO_8859_1);
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int i = 0; i < text.length(); ) {
            int codePoint = text.codePointAt(i);
            if (codePoint >= ESCAPE_BASE + 0x80 && codePoint <= ESCAPE_BASE + 0xFF) {
                bytes.write(codePoint);
            } else if (Character.getType(codePoint) == Character.SURROGATE) {
                throw new IllegalArgumentException("lone surrogate at index " + i + " of a path");
            } else {
                bytes.writeBytes(Character.toString(codePoint).getBytes(UTF_8));
            }
            i += Character.charCount(codePoint);
        }
        return bytes.toByteArray();
    }

    /** Whether the bytes are ordinary names joined by single slashes, and so cannot lead out of a directory. */
    public static boolean isBelowRoot(byte[] path) {
        int start = 0;
        for (int i = 0; i <= path.length; i++) {
            if (i == path.length || path[i] == '/') {
                if (i == start || isDots(path, start, i)) {
                    return false;
                }
                start = i + 1;
            } else if (path[i] == 0 || (!NAMES_ARE_BYTES && (path[i] == '\\' || path[i] == ':'))) {
                return false;
            }
        }
        return true;
    }

    /** Joins a directory's path, which is empty for the root, and a name. */
    public static byte[] join(byte[] directory, byte[] name) {
        if (directory.length == 0) {
            return name;
        }
        byte[] path = Arrays.copyOf(directory, directory.length + 1 + name.length);
        path[directory.length] = '/';
        System.arraycopy(name, 0, path, directory.length + 1, name.length);
        return path;
    }

    /** Whether a path is a directory itself or lies anywhere below it. The root's path is empty. */
    public static boolean isWithin(byte[] path, byte[] directory) {
        return isWithin(path, path.length, directory, directory.length);
    }

    /** The same for the first bytes of two buffers. */
    public static boolean isWithin(byte[] path, int length, byte[] directory, int directoryLength) {
        return directoryLength == 0
                || (length >= directoryLength
                        && (length == directoryLength || path[directoryLength] == '/')
                        && Arrays.equals(path, 0, directoryLength, directory, 0, directoryLength));
    }

    static void requireBelowRoot(byte[] path) {
        if (path.length > 0 && !isBelowRoot(path)) {
            throw new IllegalArgumentException("not a path below the root: " + decode(path));
        }
    }

    static boolean isDots(byte[] bytes, int from, int to) {
        return to - from <= 2 && bytes[from] == '.' && bytes[to - 1] == '.';
    }

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= 0x80) {
                return false;
            }
        }
        return true;
    }
}
