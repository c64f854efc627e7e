package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.cairn.core.internal.function.Outcomes;
import dev.cairn.core.internal.function.ThrowingSupplier;
import java.io.IOException;

/**
 * Reads deeply nested text on a thread with a large stack. Jackson recurses, and half-compiled code takes up to 4 kB
 * for each level, so its thousand levels do not fit the usual 1 MB.
 */
final class DeepStack {
    private static final int MAX_LEVELS_ON_CALLER = 100;
    private static final long STACK_BYTES = 64L << 20;

    private DeepStack() {}

    static <T> T run(CheckedParser parser, ThrowingSupplier<T, IOException> reading) throws IOException {
        if (!isDeep(parser)) {
            return reading.get();
        }
        Thread.Builder thread =
                Thread.ofPlatform().name("cairn-deep-json").daemon().stackSize(STACK_BYTES);
        return Outcomes.await(Outcomes.start(thread::start, reading));
    }

    private static boolean isDeep(CheckedParser parser) throws IOException {
        try (JsonParser ahead = parser.lookAhead()) {
            while (ahead.nextToken() != null) {
                if (ahead.getParsingContext().getNestingDepth() > MAX_LEVELS_ON_CALLER) {
                    return true;
                }
            }
        } catch (JsonProcessingException malformed) {
            // Reading will stop at the same place, and can then give its path.
        }
        return false;
    }
}
