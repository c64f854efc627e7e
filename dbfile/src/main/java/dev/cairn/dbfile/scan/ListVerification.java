package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.scan.ListedFileCheck.Finding;
import dev.cairn.dbfile.scan.internal.lists.ListLine;
import dev.cairn.dbfile.scan.internal.lists.ListReader;
import dev.cairn.dbfile.scan.internal.lists.ListedPaths;
import dev.cairn.dbfile.scan.internal.threads.OrderedWork;
import dev.cairn.dbfile.scan.internal.threads.ThreadCount;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Checks the files of a list on several threads, while the calling thread reads the list and reports in order. */
final class ListVerification {
    private final ListedPaths paths;
    private final ListReader list;
    private final OrderedWork<Task, Finding> work = new OrderedWork<>();
    private final LongAdder linesDone = new LongAdder();
    private final LongAdder bytesRead = new LongAdder();
    private final LongAdder intactCount = new LongAdder();

    private record Task(ListLine line, @Nullable String madeIn) {}

    ListVerification(ListedPaths paths, ListReader list) {
        this.paths = paths;
        this.list = list;
    }

    /** Returns how many files are intact. */
    long run(ThreadCount threads, ScanTracker tracker, ListListener listener) throws IOException {
        OrderedWork.Sink<Finding> sink = finding -> {
            finding.tell(listener);
            return true;
        };
        tracker.beginPhase(() -> new Progress(Progress.Phase.HASHING, linesDone.sum(), bytesRead.sum(), 0, 0));
        work.run(this::nextTask, threads, this::checkFiles, sink, tracker);
        tracker.reportProgress();
        return intactCount.sum();
    }

    private @Nullable Task nextTask() throws IOException {
        ListLine line = list.next();
        return line == null ? null : new Task(line, list.madeIn());
    }

    private void checkFiles() throws IOException {
        try (ListedFileCheck files = new ListedFileCheck(paths, this::countBytes)) {
            work.doTasks(task -> check(task, files));
        }
    }

    private List<Finding> check(Task task, ListedFileCheck files) {
        Finding finding = switch (task.line) {
            case ListLine.Listed listed -> files.check(listed, task.madeIn);
            case ListLine.Bad bad -> listener -> listener.badLine(bad.number(), bad.reason());
        };
        linesDone.increment();
        if (finding != null) {
            return List.of(finding);
        }
        intactCount.increment();
        return List.of();
    }

    private void countBytes(long count) {
        bytesRead.add(count);
        work.checkStopped();
    }
}
