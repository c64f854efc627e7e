package dev.cairn.dbfile.internal.duplicates;

import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.LongList;
import dev.cairn.dbfile.internal.sort.PairList;
import java.util.function.LongUnaryOperator;

/** Tells which members of a group are only further names of an earlier one. It holds one group, off the heap. */
public final class GroupNames implements AutoCloseable {
    /** Nearly every group is this small, and comparing each pair then costs less than setting up a sort. */
    private static final int PAIRWISE_LIMIT = 64;

    private final LongUnaryOperator identityAt;
    private final boolean listsEveryName;
    private final long[] identities = new long[PAIRWISE_LIMIT];
    private final PairList byIdentity = new PairList();

    /** For each member, the number of the first that has its identity. */
    private final LongList firstNames = new LongList(PAIRWISE_LIMIT);

    /** The numbers of the members that have no earlier name. */
    private final LongList distinct = new LongList(PAIRWISE_LIMIT);

    private long from = -1;

    public GroupNames(LongUnaryOperator identityAt, boolean listsEveryName) {
        this.identityAt = identityAt;
        this.listsEveryName = listsEveryName;
    }

    /** Loads a group, unless that is the one that it holds. */
    public GroupNames of(long from, long to) {
        if (this.from != from) {
            this.from = from;
            firstNames.truncate(0);
            distinct.truncate(0);
            if (to - from <= PAIRWISE_LIMIT) {
                matchPairwise((int) (to - from));
            } else {
                matchBySorting(to - from);
            }
            for (long number = 0; number < to - from; number++) {
                if (firstNames.get(number) == number) {
                    distinct.add(number);
                }
            }
        }
        return this;
    }

    private void matchPairwise(int count) {
        for (int number = 0; number < count; number++) {
            identities[number] = identityAt.applyAsLong(from + number);
            int first = 0;
            while (identities[first] != identities[number]) {
                first++;
            }
            firstNames.add(first);
        }
    }

    private void matchBySorting(long count) {
        byIdentity.truncate(0);
        for (long number = 0; number < count; number++) {
            byIdentity.add(identityAt.applyAsLong(from + number), number);
            firstNames.add(number);
        }
        GroupSort.sortByKey(byIdentity);
        for (long start = 0, end; start < count; start = end) {
            long first = Long.MAX_VALUE;
            for (end = start; end < count && byIdentity.key(end) == byIdentity.key(start); end++) {
                first = Math.min(first, byIdentity.value(end));
            }
            for (long at = start; at < end; at++) {
                firstNames.set(byIdentity.value(at), first);
            }
        }
    }

    public long distinctCount() {
        return distinct.size();
    }

    /** The number of listed members. */
    public long count() {
        return listsEveryName ? firstNames.size() : distinct.size();
    }

    /** Where a listed member is in the sorted list. */
    public long position(long number) {
        return from + (listsEveryName ? number : distinct.get(number));
    }

    /** The first listed member that is the same file as this one, which may be itself. */
    public long firstName(long number) {
        return listsEveryName ? firstNames.get(number) : number;
    }

    @Override
    public void close() {
        byIdentity.close();
        firstNames.close();
        distinct.close();
    }
}
