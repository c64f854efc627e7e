package dev.cairn.index.files.internal.rescan;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.recognition.ArrivalTable;
import dev.cairn.index.files.internal.recognition.Departures;
import dev.cairn.index.files.internal.recognition.Recognition;
import dev.cairn.index.files.internal.rescan.DiskWalk.Depth;
import dev.cairn.index.files.internal.rescan.ScanKind.Admits;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.internal.table.PagePool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Brings the index below a directory into line with the disk, in three steps: a {@link DiskWalk} finds what has
 * departed and arrived, {@link Recognition} pairs the two, and {@link Admission} indexes the arrivals.
 *
 * <p>A scan of part of the tree must give the IDs that a scan of all would, and delete no more. So if the rest of the
 * tree could change a decision, the first two steps are made again from the root.
 */
public final class ChangeScan {
    /** Three walks are enough, unless the tree keeps changing: the part, the whole, and the whole once more. */
    private static final int MAX_WALKS = 5;

    private final ItemIndex index;
    private final ItemTree tree;
    private final Consumer<Path> tidier;
    private final int top;
    private final ScanKind kind;
    private final RescanScope scope;
    private final NewDisks newDisks;
    private final Departures departures;

    /** The tidier is given each reserved name that the scan passes, so that it can delete abandoned temporaries. */
    public ChangeScan(ItemIndex index, Consumer<Path> tidier, int top, boolean recursive, ScanKind kind) {
        this.index = index;
        this.tree = index.tree();
        this.tidier = tidier;
        this.top = top;
        this.kind = kind;
        this.scope = new RescanScope(tree.path(top), recursive);
        if (!kind.isOwnWork()) {
            index.fingerprinter().forgetMounts();
        }
        this.newDisks = new NewDisks(index);
        this.departures = new Departures(tree, index.log());
    }

    public ScanSummary run(ChangeListener listener) throws IOException {
        try (DirectoryReader reader = DirectoryReader.open(index.paths().root())) {
            for (int walks = 1; ; walks++) {
                try (PagePool pool = new PagePool()) {
                    ArrivalTable arrivals = new ArrivalTable(pool);
                    DiskWalk walk = new DiskWalk(index, tidier, reader, arrivals, departures, scope, newDisks);
                    if (walks > 1) {
                        walk.run(tree.root, Depth.ALL);
                    } else if (isTopGone()) {
                        departures.add(top);
                    } else {
                        walk.run(top, depth());
                    }
                    Recognition recognition = new Recognition(index, arrivals, departures, walk.unlistedItems(), pool);
                    recognition.run(kind.isOwnWork());
                    if (walks == MAX_WALKS || !needsAnotherWalk(recognition, walks > 1 || scope.isWholeTree())) {
                        return admit(walk, arrivals, recognition, pool, listener);
                    }
                }
            }
        }
    }

    /** Whether the directory to scan is missing, or is no directory now. This is false if it cannot be examined. */
    private boolean isTopGone() {
        if (top == tree.root) {
            return false;
        }
        Path path = index.paths().absolute(top);
        return Files.notExists(path, NOFOLLOW_LINKS)
                || (Files.exists(path, NOFOLLOW_LINKS) && !Files.isDirectory(path, NOFOLLOW_LINKS));
    }

    private Depth depth() {
        if (scope.recursive()) {
            return Depth.ALL;
        }
        // A new directory is a stranger only if it holds no item, so all of it must be seen.
        return kind.seeksStrangers() ? Depth.CHILDREN_AND_ARRIVALS : Depth.CHILDREN;
    }

    private boolean needsAnotherWalk(Recognition recognition, boolean sawWholeTree) {
        if (kind.isOwnWork()) {
            return false;
        }
        return sawWholeTree ? recognition.prepareAnotherWalk() : recognition.dependsOnRestOfTree(kind.seeksStrangers());
    }

    private ScanSummary admit(
            DiskWalk walk, ArrivalTable arrivals, Recognition recognition, PagePool pool, ChangeListener listener) {
        if (kind.seeksStrangers()) {
            recognition.markNamesakes();
        }
        if (kind == ScanKind.REBUILD) {
            DoubtfulSlots.reserve(index, arrivals, pool);
        }
        Admission admission = new Admission(index, arrivals, departures, recognition, listener);
        admission.run(kind.admits);
        if (!admission.leavesMovesOpen()) {
            walk.refreshes().apply(index);
        }
        newDisks.markAsNew();
        if (kind.admits != Admits.NOTHING) {
            newDisks.markIndexed(scope, walk.unreadable().keySet());
        }
        return admission.summary(walk.unchangedCount(), walk.unreadable());
    }
}
