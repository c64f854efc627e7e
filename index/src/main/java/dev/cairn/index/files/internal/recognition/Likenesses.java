package dev.cairn.index.files.internal.recognition;

import static dev.cairn.index.files.internal.recognition.Pairing.NO_EVIDENCE;
import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.files.internal.recognition.ArrivalTable.Field;
import dev.cairn.index.files.internal.recognition.ArrivalTable.Flag;
import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.ItemTree;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.ToLongFunction;

/**
 * Finds for each unpaired file its <i>likeness</i>: the lost file with the same name, size and time. That is noted as
 * {@link Field#LOOKS_LIKE}, and is no proof, because every backup of a file has that file as its likeness.
 */
record Likenesses(ItemTree tree, ArrivalTable arrivals, Pairing pairing, Decisions decisions) {

    /** Finds the likenesses anew. If several lost files fit, {@code byFolderNames} lets their folders' names decide. */
    void find(boolean byFolderNames) {
        for (int arrival = 1; arrival <= arrivals.count(); arrival++) {
            if (decisions.isOpenFile(arrival)) {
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
        return decisions.isOpenFile(arrival)
                && !arrivals.is(arrival, Flag.WRITTEN_HERE)
                && arrivals.get(arrival, Field.LOOKS_LIKE) == NONE;
    }

    private IntToLongFunction ofUnclaimedFiles(ToLongFunction<Fingerprint> evidence) {
        return item -> decisions.isUnclaimedFile(item) ? evidence.applyAsLong(tree.fingerprint(item)) : NO_EVIDENCE;
    }
}
