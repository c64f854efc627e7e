package dev.cairn.dbfile.internal.search;

import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.PathBuffer;
import dev.cairn.dbfile.internal.format.PathOrder;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.search.Slots.Family;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds the keys of each block's entries, and adds the block to the list of each of those keys. For one thread. */
final class BlockKeys {
    private final SnapshotLayout layout;
    private final @Nullable CompanionFile companion;
    private final Slots slots;
    private final PostingLog log;

    private final FoldedText folded = new FoldedText();
    private PathBuffer path = new PathBuffer();
    private PathBuffer previousPath = new PathBuffer();

    BlockKeys(SnapshotLayout layout, @Nullable CompanionFile companion, Slots slots, PostingLog log) {
        this.layout = layout;
        this.companion = companion;
        this.slots = slots;
        this.log = log;
    }

    void add(long firstEntry, BlockSummary summary) throws FormatException {
        int previousNameStart = 0;
        for (long index = firstEntry; index < Blocks.end(firstEntry, layout.entryCount()); index++) {
            long offset = layout.lookup().entryOffset(index);
            log.add(slots.of(Family.ID_START, Integer.reverseBytes(layout.file().i32(offset))));
            previousNameStart = addPath(layout.pathSpan(offset), previousNameStart);
        }
        HashTable hashes = layout.hashes();
        for (int i = 0; hashes != null && i < summary.rowCount(); i++) {
            addDigest(hashes, summary.firstRow() + i);
        }
        log.endBlock();
    }

    /** Skips the directories that the path shares with the one before, and returns where its name begins. */
    private int addPath(long span, int previousNameStart) {
        PathBuffer spare = previousPath;
        previousPath = path;
        path = spare.load(layout.file(), span);
        byte[] bytes = path.bytes();
        int nameStart = PathOrder.nameStart(bytes, path.length());
        int difference = Arrays.mismatch(bytes, 0, nameStart, previousPath.bytes(), 0, previousNameStart);
        if (difference >= 0 && difference < nameStart) {
            addTrigrams(Family.DIRECTORY_TRIGRAM, PathOrder.nameStart(bytes, difference), nameStart - 1);
        }
        addTrigrams(Family.NAME_TRIGRAM, nameStart, path.length());
        return nameStart;
    }

    private void addTrigrams(Family family, int from, int to) {
        folded.setBetweenSlashes(path.bytes(), from, to);
        int firstSlot = slots.first(family);
        int shift = slots.shift(family);
        int count = folded.trigramCount();
        for (int trigram = 0; trigram < count; trigram++) {
            if (folded.isWithinOneName(trigram)) {
                log.add(firstSlot + (folded.key(trigram) >>> shift));
            }
        }
        if (!folded.wasAscii()) {
            log.add(Slots.BEYOND_ASCII);
        }
    }

    private void addDigest(HashTable hashes, long row) {
        boolean pending = hashes.isPending(row);
        if (pending || (companion != null && companion.isDigestDamaged(hashes, row))) {
            log.add(Slots.UNSOUND_DIGESTS);
        } else {
            int start = (int) (hashes.word(row, 0) >>> Integer.SIZE);
            log.add(slots.of(Family.DIGEST_START, start));
            log.add(slots.of(Family.DIGEST_SEQUEL, start << Short.SIZE));
        }
    }
}
