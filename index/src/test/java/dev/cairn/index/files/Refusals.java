package dev.cairn.index.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.files.FileDatabaseException.Problem;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

final class Refusals {
    private Refusals() {}

    /** Checks that an operation is refused for a reason, and lets the caller go on to check the message. */
    static AbstractThrowableAssert<?, ?> assertRefused(Problem problem, ThrowingCallable operation) {
        return assertThatThrownBy(operation)
                .isInstanceOfSatisfying(
                        FileDatabaseException.class,
                        refusal -> assertThat(refusal.problem()).isEqualTo(problem));
    }
}
