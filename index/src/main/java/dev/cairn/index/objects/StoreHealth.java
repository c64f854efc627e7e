package dev.cairn.index.objects;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Whether a store needs attention, as of one moment. It is immutable. */
public final class StoreHealth {
    static final StoreHealth HEALTHY = new StoreHealth(null, null, false, 0);

    private final @Nullable String logFailure;
    private final @Nullable String compactionFailure;
    private final boolean lowOnSpace;
    private final long damagedKeyCount;
    private final @Nullable String unreplayableDamage;

    StoreHealth(
            @Nullable String logFailure, @Nullable String compactionFailure, boolean lowOnSpace, long damagedKeyCount) {
        this(logFailure, compactionFailure, lowOnSpace, damagedKeyCount, null);
    }

    private StoreHealth(
            @Nullable String logFailure,
            @Nullable String compactionFailure,
            boolean lowOnSpace,
            long damagedKeyCount,
            @Nullable String unreplayableDamage) {
        this.unreplayableDamage = unreplayableDamage;
        this.logFailure = logFailure;
        this.compactionFailure = compactionFailure;
        this.lowOnSpace = lowOnSpace;
        this.damagedKeyCount = damagedKeyCount;
    }

    StoreHealth withUnreplayable(@Nullable String damage) {
        return new StoreHealth(logFailure, compactionFailure, lowOnSpace, damagedKeyCount, damage);
    }

    /** Whether none of the other methods has anything to report. */
    public boolean isHealthy() {
        return equals(HEALTHY);
    }

    /** Why the log has failed, if it has. The store then takes no changes until it is reopened. */
    public Optional<String> logFailure() {
        return Optional.ofNullable(logFailure);
    }

    /** Why compaction is stuck, if its last attempt failed. The log grows until one succeeds. */
    public Optional<String> compactionFailure() {
        return Optional.ofNullable(compactionFailure);
    }

    /** Whether a write has failed, as on a full disk, and no commit of new data has succeeded since. */
    public boolean isLowOnSpace() {
        return lowOnSpace;
    }

    /** How many keys are {@linkplain IndexDb#damagedKeysSoFar known to be damaged}. */
    public long damagedKeyCount() {
        return damagedKeyCount;
    }

    /**
     * Where the scrub has found a record damaged together with its label, if it has. The log can then not be replayed, so
     * the store would not open without its checkpoint. A {@linkplain IndexDb#compact compaction} mends that, and a writer's
     * background scrub starts one.
     */
    public Optional<String> unreplayableDamage() {
        return Optional.ofNullable(unreplayableDamage);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof StoreHealth health && parts().equals(health.parts());
    }

    @Override
    public int hashCode() {
        return parts().hashCode();
    }

    private List<Object> parts() {
        return List.of(logFailure(), compactionFailure(), lowOnSpace, damagedKeyCount, unreplayableDamage());
    }

    @Override
    public String toString() {
        return "log: %s, compaction: %s, space: %s, damaged keys: %d"
                        .formatted(
                                Objects.requireNonNullElse(logFailure, "ok"),
                                Objects.requireNonNullElse(compactionFailure, "ok"),
                                lowOnSpace ? "low" : "ok",
                                damagedKeyCount)
                + (unreplayableDamage == null ? "" : ", cannot be replayed: " + unreplayableDamage);
    }
}
