package dev.cairn.index.objects.internal.record;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What an item remembers of its commits. That is enough to give a commit that arrives late the effect that it would
 * have had on time.
 *
 * <p>A single commit is a history too, and {@link #join} is the only way in which histories combine. It is commutative,
 * associative and idempotent, so replicas that have heard of the same commits agree, in whatever order and however
 * often they heard. The metadata that callers see is worked out from the history, and is never itself merged.
 *
 * @param version the newest content or tombstone
 * @param contributions {@linkplain Contribution#NEWEST_FIRST newest first}. The first is the version's own, and whole.
 * @param deletion the latest, even if content has come since
 */
public record ItemHistory(Version version, List<Contribution> contributions, Deletion deletion) {
    /** The last three comparisons break ties between timestamps, in the same way on every replica. */
    private static final Comparator<ItemHistory> BY_VERSION = Comparator.<ItemHistory>comparingLong(
                    history -> history.version.timestamp())
            .thenComparing(history -> history.version.deleted())
            .thenComparing(ItemHistory::current, Contribution.NEWEST_FIRST.reversed())
            .thenComparingLong(history -> history.version.sizeBytes())
            .thenComparingInt(history -> history.version.checksum());

    /** A deletion erases the contents up to its timestamp, and the updates up to its rank. */
    record Deletion(long timestamp, Rank rank) {
        static final Deletion NONE = new Deletion(0, Rank.LOWEST);

        Deletion max(Deletion other) {
            return new Deletion(Math.max(timestamp, other.timestamp), rank.max(other.rank));
        }

        boolean erases(Contribution earlier) {
            return earlier.isUpdate()
                    ? timestamp > 0 && !earlier.rank().isAbove(rank)
                    : earlier.timestamp() <= timestamp;
        }
    }

    /** The history of a single commit. */
    static ItemHistory of(Version version, Headers metadata) {
        return of(version, Rank.of(metadata), metadata);
    }

    static ItemHistory of(Version version, Rank rank, Headers metadata) {
        return new ItemHistory(
                version,
                List.of(Contribution.of(version.timestamp(), rank, metadata)),
                version.deleted() ? new Deletion(version.timestamp(), rank) : Deletion.NONE);
    }

    Contribution current() {
        return contributions.getFirst();
    }

    /** The history of an item that has had the commits of both. */
    public ItemHistory join(ItemHistory other) {
        ItemHistory winner = BY_VERSION.compare(this, other) >= 0 ? this : other;
        Deletion latest = deletion.max(other.deletion);
        Map<Contribution, Contribution> all = new TreeMap<>(Contribution.NEWEST_FIRST);
        all.put(winner.current(), winner.current());
        Stream.concat(contributions.stream(), other.contributions.stream())
                .filter(contribution -> !latest.erases(contribution))
                .forEach(contribution -> all.merge(contribution, contribution, Contribution::union));
        return new ItemHistory(winner.version, withoutHidden(all.values()), latest);
    }

    /**
     * Drops the headers that can never show again, which keeps the history small. A header is dropped only if a
     * contribution earlier in the list hides it. A deletion that erases that contribution erases this one too, so the
     * header cannot come to light again.
     */
    private static List<Contribution> withoutHidden(Iterable<Contribution> newestFirst) {
        List<Contribution> kept = new ArrayList<>();
        Map<String, Rank> inherited = new HashMap<>();
        Rank highest = Rank.LOWEST;
        for (Contribution next : newestFirst) {
            boolean leads = kept.isEmpty() || next.rank().isAbove(highest);
            Headers showing = next.headers().filter(key -> {
                if (!Headers.isInherited(key)) {
                    return kept.isEmpty() || (leads && !Headers.describesContent(key));
                }
                Rank rival = inherited.get(key);
                boolean shows = rival == null || (next.isUpdate() && next.rank().isAbove(rival));
                if (shows) {
                    inherited.put(key, next.rank());
                }
                return shows;
            });
            if (leads || !showing.equals(Headers.EMPTY)) {
                kept.add(next.with(showing));
            }
            highest = highest.max(next.rank());
        }
        return List.copyOf(kept);
    }

    /**
     * The metadata that callers see. A tombstone has just its own headers. An object has the headers that describe its
     * content from that content's commit, each inherited one from the newest commit that has it, and the rest from the
     * commit of the highest rank.
     *
     * @throws IllegalArgumentException if that is too large
     */
    Headers metadata() {
        if (version.deleted() || contributions.size() == 1) {
            return current().headers();
        }
        Contribution highest = current();
        Map<String, String> headers = new HashMap<>();
        for (Contribution next : contributions) {
            highest = next.rank().isAbove(highest.rank()) ? next : highest;
            // An inherited header comes twice only if an update outranks a content. The update is later, and prevails.
            headers.putAll(next.headers().filter(Headers::isInherited).toMap());
        }
        headers.putAll(
                highest.headers().filter(key -> !Headers.isInherited(key)).toMap());
        headers.putAll(current().headers().filter(Headers::describesContent).toMap());
        return Headers.of(headers);
    }

    /** The rank of the latest thing that has happened to the item's metadata. */
    public Rank highestRank() {
        return contributions.stream().map(Contribution::rank).reduce(deletion.rank, Rank::max);
    }

    /** Whether two histories are the same but for where their content is kept. */
    public boolean isSameAs(ItemHistory other) {
        return version.isSameAs(other.version)
                && contributions.equals(other.contributions)
                && deletion.equals(other.deletion);
    }

    public ItemHistory with(Version sameContentElsewhere) {
        assert version.isSameAs(sameContentElsewhere) : "another version than " + version;
        return new ItemHistory(sameContentElsewhere, contributions, deletion);
    }
}
