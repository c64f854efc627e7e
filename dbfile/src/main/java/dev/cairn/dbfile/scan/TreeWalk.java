package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.internal.companion.RowBatch;
import dev.cairn.dbfile.internal.format.EntryBatch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One walk of a tree. The calling thread passes entries on in order, and visits directories when none are ready. */
final class TreeWalk {
    final TreeMounts mounts;

    private final RootLocation root;
    private final EntrySelector selector;
    private final ScanSettings settings;
    private final boolean withRows;
    private final WalkQueue queue;

    interface Sink {
        void accept(EntryBatch batch, RowBatch rows) throws IOException;
    }

    TreeWalk(Path root, List<Path> ownFiles, ScanSettings settings, boolean withRows) throws IOException {
        this.root = new RootLocation(root);
        this.selector = new EntrySelector(settings.scope().filter(), root, ownFiles);
        this.mounts = new TreeMounts(root, settings.mounts().get());
        this.withRows = withRows;
        this.settings = settings;
        this.queue = new WalkQueue(
                new WalkItem.Visit(new byte[0], 0, null), settings.threads().initial());
    }

    void run(Sink sink, ScanTracker tracker) throws IOException {
        tracker.reportWalk();
        try (DirectoryVisitor visitor = newVisitor();
                WorkerThreads helpers = newWorkers()) {
            deliver(visitor.describeRoot(), visitor, sink, tracker);
            helpers.start(settings.threads().initial() - 1, settings.threads().spare());
            List<WalkItem> results = new ArrayList<>();
            while (!queue.isEmpty()) {
                tracker.checkCancelled();
                helpers.checkFailure();
                helpers.growIfIdle();
                WalkQueue.Node claimed = queue.drainOrClaim(results);
                if (claimed != null) {
                    queue.complete(claimed, visitor.visit(claimed.visit()));
                }
                for (WalkItem result : results) {
                    deliver(result, visitor, sink, tracker);
                }
                results.clear();
                if (tracker.isReportDue()) {
                    tracker.reportWalk();
                }
            }
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new ScanCancelledException();
        }
        tracker.reportWalk();
        tracker.checkCancelled();
    }

    private static void deliver(WalkItem result, DirectoryVisitor visitor, Sink sink, ScanTracker tracker)
            throws IOException {
        if (result instanceof WalkItem.Entries entries) {
            sink.accept(entries.batch(), entries.rows());
            tracker.recorded(entries.batch());
        } else if (result instanceof WalkItem.MountEnd mount) {
            Skipped loss = visitor.findLoss(mount);
            if (loss != null) {
                tracker.skippedInWalk(loss);
            }
        } else {
            tracker.skippedInWalk(((WalkItem.Skip) result).skipped());
        }
    }

    private WorkerThreads newWorkers() {
        return new WorkerThreads(
                "cairn-walk",
                () -> {
                    visitDirectories();
                    return null;
                },
                queue::stop);
    }

    private void visitDirectories() throws IOException, InterruptedException {
        try (DirectoryVisitor visitor = newVisitor()) {
            for (WalkQueue.Node claimed = queue.claim(); claimed != null; claimed = queue.claim()) {
                queue.complete(claimed, visitor.visit(claimed.visit()));
            }
        }
    }

    private DirectoryVisitor newVisitor() throws IOException {
        return new DirectoryVisitor(root, selector, settings, mounts, withRows);
    }
}
