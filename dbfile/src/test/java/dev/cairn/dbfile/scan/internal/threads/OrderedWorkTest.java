package dev.cairn.dbfile.scan.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class OrderedWorkTest {
    private final OrderedWork<Integer, Integer> work = new OrderedWork<>();
    private final List<Integer> reported = new ArrayList<>();
    private final AtomicInteger done = new AtomicInteger();

    /** The tasks are the numbers from 0. */
    private boolean run(
            int tasks,
            int threads,
            OrderedWork.Step<Integer, Integer> step,
            OrderedWork.Sink<Integer> sink,
            Ticker ticker)
            throws IOException {
        Iterator<Integer> source = IntStream.range(0, tasks).iterator();
        return work.run(
                () -> source.hasNext() ? source.next() : null,
                ThreadCount.exactly(threads),
                () -> work.doTasks(step),
                sink,
                ticker);
    }

    private void waitUntil(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            work.checkStopped();
            LockSupport.parkNanos(1_000_000);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 32})
    void findingsComeInTheOrderOfTheTasksOnTheCallingThread(int threads) throws IOException {
        Thread caller = Thread.currentThread();
        OrderedWork.Sink<Integer> sink = finding -> caller.equals(Thread.currentThread()) && reported.add(finding);
        assertThat(run(
                        20_000,
                        threads,
                        task -> task % 4 == 0 ? List.of(task / 2, task / 2 + 1) : List.of(),
                        sink,
                        () -> {}))
                .isTrue();
        assertThat(reported).isEqualTo(IntStream.range(0, 10_000).boxed().toList());
    }

    @Test
    void anyNumberOfTasksWithoutFindingsPassASlowOne() throws IOException {
        OrderedWork.Step<Integer, Integer> step = task -> {
            if (task > 0) {
                done.incrementAndGet();
                return List.of();
            }
            waitUntil(() -> done.get() == 20_000);
            return List.of(task);
        };
        run(20_001, 2, step, reported::add, () -> {});
        assertThat(reported).containsExactly(0);
    }

    @Test
    void workersPauseWhileManyFindingsWaitBehindASlowTask() throws IOException {
        AtomicInteger doneAtThePause = new AtomicInteger();
        OrderedWork.Step<Integer, Integer> step = task -> {
            if (task == 0) {
                waitUntil(() -> done.get() >= 9);
                LockSupport.parkNanos(50_000_000);
                doneAtThePause.set(done.get());
            }
            done.incrementAndGet();
            return Collections.nCopies(1000, task);
        };
        run(100, 2, step, reported::add, () -> {});
        assertThat(doneAtThePause).hasValue(9);
        assertThat(reported).hasSize(100_000).isSorted();
    }

    @Test
    void theSinkCanEndTheWorkInTheMiddleOfATask() throws IOException {
        OrderedWork.Step<Integer, Integer> step = task -> {
            waitUntil(() -> task < 3);
            return List.of(task);
        };
        assertThat(run(1000, 2, step, finding -> reported.add(finding) && finding < 1, () -> {}))
                .isFalse();
        assertThat(reported).containsExactly(0, 1);
    }

    @Test
    void theCallerGetsTheFirstFailureAndNotThoseOfTheWorkersThatItStops() {
        IOException failure = new IOException("from a worker");
        OrderedWork.Step<Integer, Integer> step = task -> {
            waitUntil(() -> task == 2);
            throw failure;
        };
        assertThatThrownBy(() -> run(1000, 3, step, reported::add, () -> {})).isSameAs(failure);
    }

    @Test
    void theTickerCanCancelWhileNoTaskFinishes() {
        IOException cancelled = new IOException("cancelled");
        OrderedWork.Step<Integer, Integer> step = _ -> {
            done.incrementAndGet();
            waitUntil(() -> false);
            return List.of();
        };
        Ticker ticker = () -> {
            if (done.get() == 2) {
                throw cancelled;
            }
        };
        assertThatThrownBy(() -> run(2, 2, step, reported::add, ticker)).isSameAs(cancelled);
    }
}
