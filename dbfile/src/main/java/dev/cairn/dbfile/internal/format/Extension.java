package dev.cairn.dbfile.internal.format;

/** The extension of a path: what follows the last dot of its last name, unless the name begins with that dot. */
public final class Extension {
    private Extension() {}

    /** Where the extension begins, which is {@code length} if there is none. */
    public static int start(byte[] path, int length) {
        for (int at = length - 1; at > 0 && path[at] != '/'; at--) {
            if (path[at] == '.') {
                return path[at - 1] == '/' ? length : at + 1;
            }
        }
        return length;
    }

    /** A copy of the extension, with its ASCII letters in lower case. */
    public static byte[] of(byte[] path, int length) {
        int start = start(path, length);
        byte[] extension = new byte[length - start];
        for (int i = 0; i < extension.length; i++) {
            extension[i] = lowerCase(path[start + i]);
        }
        return extension;
    }

    public static byte lowerCase(byte b) {
        return b >= 'A' && b <= 'Z' ? (byte) (b + ('a' - 'A')) : b;
    }
}
