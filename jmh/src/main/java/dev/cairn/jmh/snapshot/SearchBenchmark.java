package dev.cairn.jmh.snapshot;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Criterion;
import dev.cairn.jmh.harness.Answers;
import java.io.IOException;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Searches an open snapshot for what only one entry has. Each search also parses its pattern, and copies the path. */
@State(Scope.Thread)
public class SearchBenchmark {
    @Param("")
    public String file;

    @Param("")
    public String pattern;

    private Snapshot snapshot;

    @Setup
    public void setUp() throws IOException {
        snapshot = Snapshot.open(Path.of(file));
    }

    @TearDown
    public void tearDown() {
        snapshot.close();
    }

    @Benchmark
    public long glob() throws IOException {
        return search(Criterion.nameGlob(pattern, Criterion.Case.INSENSITIVE));
    }

    @Benchmark
    public long regex() throws IOException {
        return search(Criterion.pathRegex(pattern, Criterion.Case.INSENSITIVE));
    }

    @Benchmark
    public long digest() throws IOException {
        return search(Criterion.digestPrefix(pattern));
    }

    private long search(Criterion criterion) throws IOException {
        int found = 0;
        long pathBytes = 0;
        for (EntryCursor match = criterion.search(snapshot); match.next(); found++) {
            pathBytes += match.path().length();
        }
        Answers.requireEqual(found, 1, "the number of matches");
        return pathBytes;
    }
}
