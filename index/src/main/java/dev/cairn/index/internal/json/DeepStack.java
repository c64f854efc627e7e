package dev.cairn.index.internal.json;

import dev.cairn.core.internal.function.Outcomes;
import dev.cairn.core.internal.function.ThrowingSupplier;
import java.io.IOException;
import java.nio.CharBuffer;

/**
 * Reads deeply nested text on a thread with a large stack. Jackson recurses, and code from the JIT's first tier
 * takes up to 4 kB of stack for each level, so a thousand levels do not fit the usual 1 MB.
 */
final class DeepStack {
    private static final int MAX_LEVELS_ON_CALLER = 100;
    private static final long STACK_BYTES = 64L << 20;

    private DeepStack() {}

    static <T> T run(CharBuffer text, ThrowingSupplier<T, IOException> reading) throws IOException {
        if (!isDeep(text)) {
            return reading.get();
        }
        Thread.Builder thread =
                Thread.ofPlatform().name("cairn-deep-json").daemon().stackSize(STACK_BYTES);
        return Outcomes.await(Outcomes.start(thread::start, reading));
    }

    /** Counts the brackets outside strings. A pass of Jackson's parser would make each read a quarter slower. */
    private static boolean isDeep(CharBuffer text) {
        char[] chars = text.array();
        boolean inString = false;
        int depth = 0;
        for (int i = text.position(); i < text.limit() && depth <= MAX_LEVELS_ON_CALLER; i++) {
            switch (chars[i]) {
                case '\\' -> i++;
                case '"' -> inString = !inString;
                case '[', '{' -> depth += inString ? 0 : 1;
                case ']', '}' -> depth -= inString ? 0 : 1;
                default -> {}
            }
        }
        return depth > MAX_LEVELS_ON_CALLER;
    }
}
