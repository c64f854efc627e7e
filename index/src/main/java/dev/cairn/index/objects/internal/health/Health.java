package dev.cairn.index.objects.internal.health;

import java.io.IOException;
import java.nio.file.FileSystemException;
import org.jspecify.annotations.Nullable;

/** What is wrong with a store at one moment. Each text is null if there is no such trouble. */
public record Health(
        @Nullable String logFailure,
        @Nullable String compactionFailure,
        boolean lowOnSpace,
        long damagedKeyCount,
        @Nullable String unreplayableDamage) {
    /** The health of a writer, before the {@linkplain DamageRegister#addTo known damage} is added. */
    public static Health ofWriter(
            @Nullable IOException logFailure, @Nullable IOException compactionFailure, boolean lowOnSpace) {
        return new Health(describe(logFailure), describe(compactionFailure), lowOnSpace, 0, null);
    }

    private static @Nullable String describe(@Nullable IOException failure) {
        if (failure == null) {
            return null;
        }
        // Some exceptions give only a file's name, and say by their class what is wrong with it.
        boolean bare = failure instanceof FileSystemException named && named.getReason() == null;
        return bare || failure.getMessage() == null ? failure.toString() : failure.getMessage();
    }

    public boolean isGood() {
        return logFailure == null
                && compactionFailure == null
                && !lowOnSpace
                && damagedKeyCount == 0
                && unreplayableDamage == null;
    }
}
