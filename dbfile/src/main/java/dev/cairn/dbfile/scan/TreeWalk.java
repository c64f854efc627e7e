package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.internal.format.EntryBatch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One walk of a tree. The calling thread passes entries on in order, and visits directories when none are ready. */
final class TreeWalk implements Workers.Job {
    private final Path root;
    private final Selection selection;
    private final ScanSettings settings;
    private final WalkQueue queue;

    interface Sink {
        void accept(EntryBatch batch) throws IOException;
    }

    TreeWalk(Path root, Selection selection, ScanSettings settings) {
        this.root = root;
        this.selection = selection;
        this.settings = settings;
        this.queue = new WalkQueue(new Step.Visit(new byte[0], null), settings.threads());
    }

    void run(Sink sink, Tally tally) throws IOException {
        tally.reportWalk();
        try (DirectoryVisitor visitor = newVisitor();
                Workers helpers = new Workers(this)) {
            deliver(new Step.Entries(visitor.describeRoot()), sink, tally);
            helpers.start("cairn-walk", settings.threads() - 1);
            List<Step> results = new ArrayList<>();
            while (!queue.isEmpty()) {
                tally.checkCancelled();
                helpers.checkFailure();
                WalkQueue.Node claimed = queue.drainOrClaim(results);
                if (claimed != null) {
                    queue.complete(claimed, visitor.visit(claimed.visit()));
                }
                for (Step result : results) {
                    deliver(result, sink, tally);
                }
                results.clear();
                if (tally.isReportDue()) {
                    tally.reportWalk();
                }
            }
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new ScanCancelledException();
        }
        tally.reportWalk();
        tally.checkCancelled();
    }

    private static void deliver(Step result, Sink sink, Tally tally) throws IOException {
        if (result instanceof Step.Entries entries) {
            sink.accept(entries.batch());
            tally.recorded(entries.batch());
        } else {
            tally.skipped(((Step.Skip) result).skipped());
        }
    }

    @Override
    public void work() throws IOException, InterruptedException {
        try (DirectoryVisitor visitor = newVisitor()) {
            for (WalkQueue.Node claimed = queue.claim(); claimed != null; claimed = queue.claim()) {
                queue.complete(claimed, visitor.visit(claimed.visit()));
            }
        }
    }

    @Override
    public void stop() {
        queue.stop();
    }

    private DirectoryVisitor newVisitor() throws IOException {
        return new DirectoryVisitor(
                root, selection, settings.oneFileSystem(), settings.zone().getRules());
    }
}
