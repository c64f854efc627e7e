package dev.cairn.index.objects.internal.content;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DiskThreadsTest {
    private final DiskThreads threads = new DiskThreads(3);

    @Test
    void aPlatformThreadDoesItsOwnWork() throws IOException {
        Thread worker = threads.offCarrier(Thread::currentThread);

        assertThat(worker).isSameAs(Thread.currentThread());
    }

    @Test
    void virtualThreadsShareAsManyPlatformThreadsAsWereAskedFor() throws Exception {
        List<Future<Thread>> calls = new ArrayList<>();
        try (ExecutorService callers = Executors.newVirtualThreadPerTaskExecutor()) {
            for (int i = 0; i < 100; i++) {
                calls.add(callers.submit(() -> threads.offCarrier(Thread::currentThread)));
            }
        }
        Set<Thread> workers = new HashSet<>();
        for (Future<Thread> call : calls) {
            workers.add(call.get());
        }

        assertThat(workers).hasSize(3).noneMatch(Thread::isVirtual);
    }

    @Test
    void aFailedStepIsThrownOnlyWhenTheOthersHaveEnded() {
        List<Integer> numbers = IntStream.range(0, 1000).boxed().toList();
        Set<Integer> done = ConcurrentHashMap.newKeySet();

        assertThatThrownBy(() -> threads.overlap(numbers, number -> {
                    if (number == 0) {
                        throw new IOException("bad sector");
                    }
                    done.add(number);
                }))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("bad sector");
        assertThat(done).hasSize(numbers.size() - 1);
    }
}
