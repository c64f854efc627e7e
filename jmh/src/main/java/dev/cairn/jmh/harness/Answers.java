package dev.cairn.jmh.harness;

import java.util.Objects;

/** Checks that Cairn and its peer give the same answers, since otherwise their times cannot be compared. */
public final class Answers {
    private Answers() {}

    public static void requireEqual(Object ours, Object theirs, String what) {
        if (!Objects.deepEquals(ours, theirs)) {
            throw new IllegalStateException(
                    "the sides disagree on " + what + ": " + brief(ours) + " and " + brief(theirs));
        }
    }

    private static String brief(Object value) {
        String text = String.valueOf(value);
        return text.length() > 200 ? text.substring(0, 200) + "..." : text;
    }
}
