package dev.cairn.index.objects.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/**
 * The place of a commit's metadata in time. An update of metadata has no timestamp but its {@code X-Timestamp}, so that
 * header gives the only order among all kinds of commit.
 *
 * @param text the {@code X-Timestamp}, compared as UTF-8; empty if there is none
 * @param sequence the order of arrival among commits with one text. It is 0 unless a host repeats a text or sends none.
 */
public record Rank(String text, long sequence) implements Comparable<Rank> {
    static final Rank LOWEST = new Rank("", 0);

    public static Rank of(Headers metadata) {
        return new Rank(metadata.toMap().getOrDefault("X-Timestamp", ""), 0);
    }

    public boolean isAbove(Rank other) {
        return compareTo(other) > 0;
    }

    Rank max(Rank other) {
        return other.isAbove(this) ? other : this;
    }

    @Override
    public int compareTo(Rank other) {
        return text.equals(other.text)
                ? Long.compare(sequence, other.sequence)
                : Arrays.compareUnsigned(text.getBytes(UTF_8), other.text.getBytes(UTF_8));
    }
}
