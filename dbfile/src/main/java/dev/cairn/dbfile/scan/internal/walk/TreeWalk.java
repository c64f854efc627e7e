package dev.cairn.dbfile.scan.internal.walk;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.companion.RowBatch;
import dev.cairn.dbfile.internal.format.EntryBatch;
import dev.cairn.dbfile.scan.internal.threads.Ticker;
import dev.cairn.dbfile.scan.internal.threads.WorkerThreads;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One walk of a tree. The calling thread passes entries on in order, and visits directories when none are ready. */
public final class TreeWalk {
    private final TreeMounts mounts;
    private final RootLocation root;
    private final EntrySelector selector;
    private final ScanSettings settings;
    private final boolean withRows;
    private final WalkQueue queue;

    /** Receives what the walk finds, in walk order, on the calling thread. */
    public interface Listener {
        void entries(EntryBatch batch, RowBatch rows) throws IOException;

        /** An entry could not be examined, or a directory could not be listed. */
        void unreadable(BytePath path, IOException failure) throws IOException;

        /** A disk was unmounted while it was being walked, so entries below its mount point may be lacking. */
        void diskGone(BytePath mountPoint) throws IOException;
    }

    public TreeWalk(Path root, List<Path> ownFiles, ScanSettings settings, boolean withRows) throws IOException {
        this.root = new RootLocation(root);
        this.selector = new EntrySelector(settings.scope().filter(), root, ownFiles);
        this.mounts = new TreeMounts(root, settings.mounts().get());
        this.withRows = withRows;
        this.settings = settings;
        this.queue = new WalkQueue(
                new WalkItem.Visit(new byte[0], 0, null), settings.threads().initial());
    }

    /** Walks the tree, and returns its file systems with the mount points that were met. */
    public TreeMounts run(Listener listener, Ticker ticker) throws IOException {
        ticker.tick();
        try (DirectoryVisitor visitor = newVisitor();
                WorkerThreads helpers = new WorkerThreads("cairn-walk", this::visitDirectories, queue::stop)) {
            deliver(visitor.describeRoot(), visitor, listener);
            helpers.start(settings.threads().initial() - 1, settings.threads().spare());
            List<WalkItem> results = new ArrayList<>();
            while (!queue.isEmpty()) {
                ticker.tick();
                helpers.supervise();
                WalkQueue.Node claimed = queue.drainOrClaim(results);
                if (claimed != null) {
                    queue.complete(claimed, visitor.visit(claimed.visit()));
                }
                for (WalkItem result : results) {
                    deliver(result, visitor, listener);
                }
                results.clear();
            }
        }
        return mounts;
    }

    private static void deliver(WalkItem result, DirectoryVisitor visitor, Listener listener) throws IOException {
        if (result instanceof WalkItem.Entries entries) {
            listener.entries(entries.batch(), entries.rows());
        } else if (result instanceof WalkItem.Unreadable unreadable) {
            listener.unreadable(unreadable.path(), unreadable.failure());
        } else if (result instanceof WalkItem.MountEnd mount && visitor.hasGone(mount)) {
            listener.diskGone(BytePath.of(mount.path()));
        }
    }

    private void visitDirectories() throws IOException {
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
