package dev.cairn.index.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class GateTest {
    private final Gate gate = new Gate("the store");

    @Test
    void aSleepLastsItsTime() throws Exception {
        long start = System.nanoTime();
        gate.sleep(5_000_000);
        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(5_000_000);
    }

    @Test
    void shuttingEndsASleep() {
        FutureTask<Boolean> sleep = new FutureTask<>(() -> {
            gate.sleep(Duration.ofHours(1).toNanos());
            return true;
        });
        Thread sleeper = Thread.ofPlatform().daemon().start(sleep);
        while (sleeper.getState() != Thread.State.TIMED_WAITING) {
            Thread.onSpinWait();
        }
        gate.shut();
        assertThatThrownBy(() -> sleep.get(1, TimeUnit.MINUTES)).hasRootCauseMessage("the store is closed");
    }
}
