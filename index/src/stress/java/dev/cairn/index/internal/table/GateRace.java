package dev.cairn.index.internal.table;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** A call that enters and leaves, against closing. The results are whether it got in, and whether it saw freed memory. */
@JCStressTest
@Outcome(id = "true, false", expect = ACCEPTABLE, desc = "The call leaves before shut returns.")
@Outcome(id = "false, false", expect = ACCEPTABLE, desc = "The call is refused.")
@Outcome(expect = FORBIDDEN, desc = "The call is inside after shut has returned.")
@State
public class GateRace {
    /** Long enough for a closer that has overlooked the call to get through the rest of the counters. */
    private static final int SPINS_INSIDE = 200;

    private final Gate gate = new Gate("the store");
    private volatile boolean freed;

    @Actor
    public void caller(ZZ_Result result) {
        int ticket;
        try {
            ticket = gate.enter();
        } catch (IllegalStateException closed) {
            return;
        }
        for (int spin = 0; spin < SPINS_INSIDE && gate.isShut() && !freed; spin++) {
            Thread.onSpinWait();
        }
        result.r1 = true;
        result.r2 = freed;
        gate.leave(ticket);
    }

    @Actor
    public void closer() {
        gate.shut();
        freed = true;
    }
}
