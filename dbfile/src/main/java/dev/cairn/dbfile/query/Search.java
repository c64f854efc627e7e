package dev.cairn.dbfile.query;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * A search of any number of snapshots, with an order and a limit. Immutable, and safe for many threads.
 *
 * <p>It returns normally only if its results came from sound bytes. Damage does not stop it: it delivers what it can,
 * and then throws for the first damaged snapshot, with any others suppressed. With an {@linkplain Snapshot#writeIndex
 * index} it verifies just what it reads, and leaves out the entries next to any damage. Without one it verifies the
 * whole snapshot: in {@link Order#FILE} after it has delivered that snapshot's matches, and otherwise before.
 *
 * {@snippet :
 * Search largest = Search.of(Criterion.type(FileType.REGULAR_FILE)).orderedBy(Search.Order.SIZE).limit(10);
 * List<BytePath> found = new ArrayList<>();
 * largest.run(List.of(snapshot), match -> found.add(match.entry().path()));
 * }
 */
public final class Search {
    private final Function<Snapshot, Criterion> criteria;
    private final Order order;
    private final long limit;

    /** The order of the matches. Those that are equal in it come in the order of {@link #FILE}. */
    public enum Order {
        /** One snapshot after another, each in the order of its file. */
        FILE,
        /** The largest first. */
        SIZE,
        /** The most recently modified first. */
        TIME
    }

    /**
     * One match, valid only during its visit.
     *
     * @param position where the snapshot stands among those that are searched, from 0
     * @param entry a cursor that is on the entry
     */
    public record Match(int position, Snapshot snapshot, EntryCursor entry) {
        static List<Match> forEachOf(List<Snapshot> snapshots) {
            List<Match> matches = new ArrayList<>();
            for (Snapshot snapshot : snapshots) {
                matches.add(new Match(matches.size(), snapshot, snapshot.cursor()));
            }
            return matches;
        }
    }

    private Search(Function<Snapshot, Criterion> criteria, Order order, long limit) {
        this.criteria = Objects.requireNonNull(criteria);
        this.order = Objects.requireNonNull(order);
        this.limit = limit;
    }

    /** A search for all entries that meet a criterion, in {@link Order#FILE}. */
    public static Search of(Criterion criterion) {
        Objects.requireNonNull(criterion);
        return ofEach(_ -> criterion);
    }

    /** Like {@link #of}, for a criterion that depends on the snapshot, as one made from an absolute path does. */
    public static Search ofEach(Function<Snapshot, Criterion> criteria) {
        return new Search(criteria, Order.FILE, Long.MAX_VALUE);
    }

    /** The same search in another order. Sorting takes 16 bytes off the heap for each match that it must keep. */
    public Search orderedBy(Order order) {
        return new Search(criteria, order, limit);
    }

    /**
     * The same search for only the first matches in its order, counted over all snapshots.
     *
     * @throws IllegalArgumentException if the count is negative
     */
    public Search limit(long count) {
        if (count < 0) {
            throw new IllegalArgumentException("a limit of " + count + " is negative");
        }
        return new Search(criteria, order, count);
    }

    /**
     * Gives each match to a visitor, until that stops the search.
     *
     * @return how many matches it was given
     * @throws SnapshotFormatException if a snapshot is damaged where that could have changed the results
     */
    public long run(List<Snapshot> snapshots, Visitor<Match> visitor) throws IOException {
        SearchPass pass = new SearchPass(snapshots);
        long visited = order == Order.FILE || limit == 0
                ? pass.stream(criteria, limit, visitor)
                : runRanked(pass, snapshots, visitor);
        pass.requireNoDamage();
        return visited;
    }

    private long runRanked(SearchPass pass, List<Snapshot> snapshots, Visitor<Match> visitor) throws IOException {
        try (Ranking ranking = new Ranking(snapshots, order == Order.SIZE, limit)) {
            pass.gather(limit == Long.MAX_VALUE ? criteria : criteria.andThen(ranking.contenders()::and), match -> {
                ranking.add(match);
                return true;
            });
            return ranking.visit(visitor);
        }
    }

    /**
     * Counts the matches, up to the limit.
     *
     * @throws SnapshotFormatException if a snapshot is damaged where that could have changed the count
     */
    public long count(List<Snapshot> snapshots) throws IOException {
        return orderedBy(Order.FILE).run(snapshots, _ -> true);
    }
}
