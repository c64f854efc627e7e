package dev.cairn.core.internal.function;

import org.jspecify.annotations.Nullable;

/** Work that may throw a checked exception, for a method that runs it under a lock or between two other steps. */
@FunctionalInterface
public interface ThrowingSupplier<R extends @Nullable Object, E extends Exception> {
    R get() throws E;
}
