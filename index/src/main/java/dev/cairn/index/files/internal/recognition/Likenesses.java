package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;
import static dev.cairn.index.files.Pairing.NO_EVIDENCE;

import dev.cairn.index.files.Arrivals.Field;
import dev.cairn.index.files.Arrivals.Flag;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.ToLongFunction;

/**
 * Finds the lost file that each unpaired file looks like by its name, its size and its time, and notes it as {@link
 * Field#LOOKS_LIKE}. That is no proof: a backup looks like its original, and so many files can look like one.
 */
record Likenesses(ItemTree tree, Arrivals arrivals, Pairing pairing, Matches matches) {

    /** The names of folders decide among lost files that look alike only if {@code byFolderNames}. */
    void find(boolean byFolderNames) {
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            if (matches.isOpenFile(arrival)) {
                arrivals.set(arrival, Field.LOOKS_LIKE, NONE);
            }
        }
        find(arrival -> arrivals.fingerprint(arrival).stamp(), List.of(Fingerprint::stamp), byFolderNames);
        find(arrivals::wholeSecondsKey, WholeSeconds.POSSIBLE_KEYS, byFolderNames);
    }

    private void find(IntToLongFunction ofArrival, List<ToLongFunction<Fingerprint>> ofLost, boolean byFolderNames) {
        pairing.findLikenesses(
                arrival -> takesPart(arrival) ? ofArrival.applyAsLong(arrival) : NO_EVIDENCE,
                ofLost.stream().map(this::ofUnclaimedFiles).toList(),
                byFolderNames,
                (arrival, item) -> arrivals.set(arrival, Field.LOOKS_LIKE, item));
    }

    private boolean takesPart(int arrival) {
        return matches.isOpenFile(arrival)
                && !arrivals.is(arrival, Flag.WRITTEN_HERE)
                && arrivals.get(arrival, Field.LOOKS_LIKE) == NONE;
    }

    private IntToLongFunction ofUnclaimedFiles(ToLongFunction<Fingerprint> evidence) {
        return item -> matches.isUnclaimedFile(item) ? evidence.applyAsLong(tree.fingerprint(item)) : NO_EVIDENCE;
    }
}
