package dev.cairn.index.objects.internal.record;

import dev.cairn.index.objects.internal.record.ItemHistory.Deletion;
import java.util.List;
import java.util.Set;

/**
 * Works out an item's history after a commit. With distinct timestamps that is a plain {@link ItemHistory#join}. If
 * they tie or are absent, the commit first gets a {@link Rank} that records its order of arrival.
 */
public final class ArrivalOrder {
    private ArrivalOrder() {}

    /** Whether a commit replaces the stored version. Of two contents with one timestamp the first stays. */
    public static boolean wins(Version incoming, Version stored) {
        return incoming.timestamp() > stored.timestamp()
                || (incoming.timestamp() == stored.timestamp() && incoming.deleted() && !stored.deleted());
    }

    /** The history after a commit of content or of a tombstone. */
    public static ItemHistory commit(ItemHistory stored, Version incoming, Headers metadata) {
        boolean wins = wins(incoming, stored.version());
        if (!wins && incoming.timestamp() == stored.version().timestamp()) {
            return commitAgain(stored, incoming, metadata);
        }
        Rank rank = Rank.of(metadata);
        if (wins && rank.text().equals(stored.highestRank().text())) {
            rank = stored.highestRank();
        }
        ItemHistory commit = ItemHistory.of(incoming, rank, metadata);
        if (incoming.deleted()
                && rank.text().isEmpty()
                && incoming.timestamp() > stored.deletion().timestamp()) {
            Deletion deletion = new Deletion(incoming.timestamp(), rank.max(lastUpdateBefore(stored, wins)));
            commit = new ItemHistory(incoming, commit.contributions(), deletion);
        }
        return stored.join(commit);
    }

    /**
     * The rank of the last update that a deletion without an {@code X-Timestamp} erases. It cannot be ordered among the
     * updates, so if it wins it erases them all, and otherwise those that are older than the content.
     */
    private static Rank lastUpdateBefore(ItemHistory stored, boolean deletionWins) {
        return stored.contributions().stream()
                .filter(Contribution::isUpdate)
                .map(Contribution::rank)
                .filter(rank -> deletionWins || !rank.isAbove(stored.current().rank()))
                .reduce(Rank.LOWEST, Rank::max);
    }

    /** A commit with the stored timestamp leaves the stored content, and only its metadata counts. */
    private static ItemHistory commitAgain(ItemHistory stored, Version incoming, Headers metadata) {
        Rank rank = Rank.of(metadata);
        boolean newer = rank.isAbove(stored.current().rank());
        if (stored.version().deleted()) {
            return incoming.deleted() && newer ? stored.join(ItemHistory.of(incoming, metadata)) : stored;
        }
        if (newer) {
            return update(stored, metadata);
        }
        Set<String> present = stored.metadata().toMap().keySet();
        Headers missing = metadata.filter(key -> Headers.isInherited(key) && !present.contains(key));
        // The lowest fingerprint sorts this contribution after the stored one, even if their ranks tie.
        return add(stored, new Contribution(incoming.timestamp(), rank, Long.MIN_VALUE, missing));
    }

    /** The history after a commit of metadata alone. */
    public static ItemHistory update(ItemHistory stored, Headers metadata) {
        Headers headers = metadata.filter(key -> !Headers.describesContent(key));
        Rank rank = Rank.of(metadata);
        Rank highest = stored.highestRank();
        if (!rank.text().equals(highest.text())) {
            return add(stored, Contribution.of(Contribution.UPDATE, rank, headers));
        }
        Rank next = new Rank(highest.text(), highest.sequence() + 1);
        ItemHistory updated = add(stored, Contribution.of(Contribution.UPDATE, next, headers));
        // A request that is only repeated must not count as a later one.
        return updated.metadata().equals(stored.metadata()) ? stored : updated;
    }

    private static ItemHistory add(ItemHistory stored, Contribution more) {
        return stored.join(new ItemHistory(stored.version(), List.of(stored.current(), more), Deletion.NONE));
    }
}
