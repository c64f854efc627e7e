package dev.cairn.core;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.cairn.core.internal.tree.PathBytes;
import java.lang.foreign.MemorySegment;

/** A path is not that of any ID. The message has the path and what is wrong in it. */
public final class IdPathException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;
    private static final int MAX_SHOWN_BYTES = 4096;

    /** What is wrong with the path. */
    public enum Problem {
        /**
         * The path has the wrong shape: its last component is empty, it has too few components, a directory's name is
         * not two bytes long, or there are more than 16 digits.
         */
        INVALID_PATH,
        /** The path's number has a bad digit or 14 to 16 digits, or does not fit in 64 bits. */
        DECODE_FAILED
    }

    /** The kind of fault. */
    private final Problem problem;

    /** The refused path. */
    private final String path;

    IdPathException(Problem problem, String path, String detail) {
        super((problem == Problem.INVALID_PATH ? "invalid ID path '" : "cannot decode '") + path + "': " + detail);
        this.problem = problem;
        this.path = path;
    }

    /** The kind of fault. */
    public Problem problem() {
        return problem;
    }

    /** The path as it was given. Of one in a segment, at most the last 4096 bytes are kept, after three dots. */
    public String path() {
        return path;
    }

    static String excerpt(MemorySegment text, long from, long to) {
        long start = Math.max(from, to - MAX_SHOWN_BYTES);
        return (start > from ? "..." : "")
                + PathBytes.decode(text.asSlice(start, to - start).toArray(JAVA_BYTE));
    }
}
