package dev.cairn.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.SplittableRandom;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;
import org.junit.jupiter.api.Tag;

/** How much a heavy test does: all of it in the {@code thorough} profile, and otherwise the same sample on every run. */
public final class Depth {
    private static final boolean THOROUGH = Boolean.getBoolean("cairn.thorough");

    private Depth() {}

    /** A JUnit test that runs only in the profile. */
    @Target({ElementType.METHOD, ElementType.TYPE})
    @Retention(RetentionPolicy.RUNTIME)
    @Tag("thorough")
    public @interface ThoroughOnly {}

    /** How many tries a property gets outside the profile. */
    @Target(ElementType.METHOD)
    @Retention(RetentionPolicy.RUNTIME)
    @AddLifecycleHook(FewerTries.class)
    public @interface QuickTries {
        int value();
    }

    public static <T> T quickOrThorough(T quick, T thorough) {
        return THOROUGH ? thorough : quick;
    }

    /**
     * The step that a sweep tries after this one. Outside the profile it skips some, and the gaps vary, so that they
     * cannot fall in with a cycle of the steps.
     */
    public static int nextStep(int step, int meanQuickGap) {
        return step + (THOROUGH ? 1 : new SplittableRandom(step).nextInt(1, 2 * meanQuickGap));
    }

    public static final class FewerTries implements AroundPropertyHook {
        @Override
        public PropertyExecutionResult aroundProperty(PropertyLifecycleContext context, PropertyExecutor property) {
            if (!THOROUGH) {
                int tries =
                        context.findAnnotation(QuickTries.class).orElseThrow().value();
                context.attributes().setTries(tries);
            }
            return property.execute();
        }
    }
}
