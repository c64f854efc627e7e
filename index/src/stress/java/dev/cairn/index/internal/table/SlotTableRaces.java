package dev.cairn.index.internal.table;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJJ_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** A reader that takes no lock, against each thing that a writer does. */
public final class SlotTableRaces {
    private SlotTableRaces() {}

    /** Distinct hashes, none of them zero, whose probes all start at the first slot. */
    private static long colliding(long number) {
        return number << 20;
    }

    /** An empty slot has the hash zero, so a value that showed before its hash would be found under zero. */
    @JCStressTest
    @Outcome(
            id = {"0, 0, 7", "0, 7, 7"},
            expect = ACCEPTABLE,
            desc = "The pair is absent or whole.")
    @Outcome(expect = FORBIDDEN, desc = "A value shows without its hash, or is lost.")
    @State
    public static class Add {
        private final SlotTable table = SpareTables.borrow();

        @Actor
        public void writer() {
            table.add(colliding(1), 7);
        }

        @Actor
        public void reader(JJJ_Result result) {
            long underZero = SlotTable.ABSENT;
            for (int attempt = 0; attempt < 8; attempt++) {
                underZero |= table.first(0);
            }
            result.r1 = underZero;
            result.r2 = table.first(colliding(1));
        }

        @Arbiter
        public void afterwards(JJJ_Result result) {
            result.r3 = table.first(colliding(1));
            table.remove(colliding(1), 7);
            SpareTables.handBack(table);
        }
    }

    /** The two values differ in both halves, so that a torn one shows. */
    @JCStressTest
    @Outcome(
            id = {"1, 1, -2", "1, -2, -2", "-2, -2, -2"},
            expect = ACCEPTABLE,
            desc = "The old value, then the new.")
    @Outcome(expect = FORBIDDEN, desc = "The pair is missed or torn, or the old value comes back.")
    @State
    public static class Replace {
        private final SlotTable table = SpareTables.borrow();

        public Replace() {
            table.add(colliding(1), 1);
        }

        @Actor
        public void writer() {
            table.replace(colliding(1), 1, -2);
        }

        @Actor
        public void reader(JJJ_Result result) {
            result.r1 = table.first(colliding(1));
            result.r2 = table.first(colliding(1));
        }

        @Arbiter
        public void afterwards(JJJ_Result result) {
            result.r3 = table.first(colliding(1));
            table.remove(colliding(1), -2);
            SpareTables.handBack(table);
        }
    }

    /** Removing the first of a run of pairs moves each of the others back by a slot. */
    @JCStressTest
    @Outcome(id = "true, true", expect = ACCEPTABLE, desc = "Every other pair is found, during and after.")
    @Outcome(expect = FORBIDDEN, desc = "A pair is missed, or has its neighbour's value.")
    @State
    public static class Removal {
        private static final int PAIRS = 8;

        private final SlotTable table = SpareTables.borrow();

        public Removal() {
            for (int number = 1; number <= PAIRS; number++) {
                table.add(colliding(number), number);
            }
        }

        @Actor
        public void writer() {
            table.remove(colliding(1), 1);
        }

        @Actor
        public void reader(ZZ_Result result) {
            result.r1 = findsTheOthers();
        }

        @Arbiter
        public void afterwards(ZZ_Result result) {
            result.r2 = findsTheOthers() && table.first(colliding(1)) == SlotTable.ABSENT;
            for (int number = PAIRS; number > 1; number--) {
                table.remove(colliding(number), number);
            }
            SpareTables.handBack(table);
        }

        private boolean findsTheOthers() {
            boolean found = true;
            for (int number = 2; number <= PAIRS; number++) {
                found &= table.first(colliding(number)) == number;
            }
            return found;
        }
    }

    /** A split cannot be undone, so each state has a pool of its own, and frees it. */
    @JCStressTest
    @Outcome(id = "true, true", expect = ACCEPTABLE, desc = "Every pair is found, during and after.")
    @Outcome(
            id = {"false, true", "false, false"},
            expect = FORBIDDEN,
            desc = "A pair is missed while it moves.")
    @Outcome(expect = FORBIDDEN, desc = "A pair is lost, or the page did not split.")
    @State
    public static class Split {
        private static final int PAIRS_IN_A_FULL_PAGE = 4096 * 4 / 5;
        private static final int PAGE_BYTES = 64 * 1024;

        private final PagePool pool = new PagePool();
        private final SlotTable table = new SlotTable(pool);

        public Split() {
            for (int number = 1; number <= PAIRS_IN_A_FULL_PAGE; number++) {
                table.add(scattered(number), number);
            }
        }

        @Actor
        public void writer() {
            table.add(scattered(PAIRS_IN_A_FULL_PAGE + 1), PAIRS_IN_A_FULL_PAGE + 1);
        }

        @Actor
        public void reader(ZZ_Result result) {
            result.r1 = findsUpTo(PAIRS_IN_A_FULL_PAGE);
        }

        @Arbiter
        public void afterwards(ZZ_Result result) {
            result.r2 = findsUpTo(PAIRS_IN_A_FULL_PAGE + 1) && hasSplit();
            pool.close();
        }

        /** The pool's first slab holds two pages, so a third makes it grow only if the table has taken both. */
        private boolean hasSplit() {
            long before = pool.allocatedBytes();
            pool.allocate(PAGE_BYTES);
            return pool.allocatedBytes() > before;
        }

        private boolean findsUpTo(int last) {
            boolean found = true;
            for (int number = 1; number <= last; number++) {
                found &= table.first(scattered(number)) == number;
            }
            return found;
        }

        private static long scattered(int number) {
            return number * 0x9E3779B97F4A7C15L;
        }
    }
}
