package dev.cairn.index.objects;

import dev.cairn.index.objects.internal.health.Health;
import java.util.Optional;

/** Whether a store needs attention, as of one moment. It is immutable. */
public final class StoreHealth {
    private final Health health;

    StoreHealth(Health health) {
        this.health = health;
    }

    /** Whether none of the other methods has anything to report. */
    public boolean isHealthy() {
        return health.isGood();
    }

    /** Why the log has failed, if it has. The store then takes no changes until it is reopened. */
    public Optional<String> logFailure() {
        return Optional.ofNullable(health.logFailure());
    }

    /** Why compaction is stuck, if its last attempt failed. The log grows until one succeeds. */
    public Optional<String> compactionFailure() {
        return Optional.ofNullable(health.compactionFailure());
    }

    /** Whether a write has failed, as on a full disk, and no commit of new data has succeeded since. */
    public boolean isLowOnSpace() {
        return health.lowOnSpace();
    }

    /** How many keys are {@linkplain IndexDb#damagedKeysSoFar known to be damaged}. */
    public long damagedKeyCount() {
        return health.damagedKeyCount();
    }

    /**
     * Where the scrub has found a record damaged together with its label, if it has. The log can then not be replayed,
     * so the store would not open without its checkpoint. A {@linkplain IndexDb#compact compaction} mends that, and a
     * writer's background scrub starts one.
     */
    public Optional<String> unreplayableDamage() {
        return Optional.ofNullable(health.unreplayableDamage());
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof StoreHealth that && health.equals(that.health);
    }

    @Override
    public int hashCode() {
        return health.hashCode();
    }

    @Override
    public String toString() {
        return "log: %s, compaction: %s, space: %s, damaged keys: %d"
                        .formatted(
                                logFailure().orElse("ok"),
                                compactionFailure().orElse("ok"),
                                isLowOnSpace() ? "low" : "ok",
                                damagedKeyCount())
                + unreplayableDamage()
                        .map(damage -> ", cannot be replayed: " + damage)
                        .orElse("");
    }
}
