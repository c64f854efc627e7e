package dev.cairn.index.objects.internal.record;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/**
 * The headers of one commit that still matter to an item.
 *
 * @param timestamp of the commit's content or deletion; {@link #UPDATE} for a commit of metadata alone
 * @param fingerprint the hash of all the headers that it came with. It tells apart commits that tie in all else.
 */
record Contribution(long timestamp, Rank rank, long fingerprint, Headers headers) {
    static final long UPDATE = 0;

    /** Contents and deletions by falling timestamp, then updates by falling rank. Equal ones are from one commit. */
    static final Comparator<Contribution> NEWEST_FIRST = Comparator.comparingLong(Contribution::timestamp)
            .thenComparing(Contribution::rank)
            .thenComparingLong(Contribution::fingerprint)
            .reversed();

    static Contribution of(long timestamp, Rank rank, Headers headers) {
        return new Contribution(timestamp, rank, headers.hash(), headers);
    }

    boolean isUpdate() {
        return timestamp == UPDATE;
    }

    Contribution with(Headers otherHeaders) {
        return new Contribution(timestamp, rank, fingerprint, otherHeaders);
    }

    /** Puts together what two replicas have kept of one commit. */
    Contribution union(Contribution other) {
        if (headers.equals(other.headers)) {
            return this;
        }
        Map<String, String> all = new HashMap<>(headers.toMap());
        other.headers.toMap().forEach((key, value) -> all.merge(key, value, (a, b) -> a.compareTo(b) >= 0 ? a : b));
        return with(Headers.of(all));
    }
}
