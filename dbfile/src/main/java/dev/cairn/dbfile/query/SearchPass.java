package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.index.EntrySequence;
import java.io.IOException;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/** One pass of a {@link Search} over its snapshots. It notes the damage in one, and goes on to search the others. */
final class SearchPass {
    private final List<Search.Match> cursors;
    private final SortedMap<Integer, FormatException> damageByPosition = new TreeMap<>();

    SearchPass(List<Snapshot> snapshots) {
        this.cursors = Search.Match.forEachOf(snapshots);
    }

    /** Visits matches as they are found, up to a limit, and returns how many. */
    long stream(Function<Snapshot, Criterion> criteria, long limit, Visitor<Search.Match> visitor) throws IOException {
        long visited = 0;
        boolean wanted = limit > 0;
        for (int position = 0; wanted && position < cursors.size(); position++) {
            Search.Match match = cursors.get(position);
            Matches matches = new Matches(match.snapshot(), criteria.apply(match.snapshot()));
            while (wanted && moveToNext(matches, match)) {
                visited++;
                wanted = visitor.visit(match) && visited < limit;
            }
            if (!matches.isVerified()) {
                verifyWhole(match);
            }
        }
        return visited;
    }

    /** Gives a collector all matches, but none that has not been verified. */
    void gather(Function<Snapshot, Criterion> criteria, Visitor<Search.Match> collector) throws IOException {
        for (Search.Match match : cursors) {
            Matches matches = new Matches(match.snapshot(), criteria.apply(match.snapshot()));
            boolean wanted = matches.isVerified() || verifyWhole(match);
            while (wanted && moveToNext(matches, match)) {
                wanted = collector.visit(match);
            }
        }
    }

    private boolean moveToNext(Matches matches, Search.Match match) {
        do {
            try {
                long index = matches.next();
                if (index == EntrySequence.END) {
                    return false;
                }
                match.entry().moveTo(index);
                return true;
            } catch (FormatException damage) {
                damageByPosition.putIfAbsent(match.position(), damage);
            }
        } while (matches.isVerified());
        return false;
    }

    /** Returns whether the snapshot is sound. */
    private boolean verifyWhole(Search.Match match) {
        try {
            SnapshotChecks.verifyChecksumsOnce(List.of(match.snapshot()));
            return true;
        } catch (FormatException damage) {
            damageByPosition.putIfAbsent(match.position(), damage);
            return false;
        }
    }

    void requireNoDamage() throws FormatException {
        if (!damageByPosition.isEmpty()) {
            FormatException first = damageByPosition.pollFirstEntry().getValue();
            damageByPosition.values().forEach(first::addSuppressed);
            throw first;
        }
    }
}
