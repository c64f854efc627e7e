package dev.cairn.testing;

import java.util.concurrent.ThreadLocalRandom;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/**
 * Replaces the fixed seed of every property, in every module, when {@code -Dcairn.seed} is set. With {@code fresh} each
 * property gets a new seed, which jqwik prints if it fails. With a number, that run is repeated.
 */
public final class SeedOverride implements AroundPropertyHook {
    @Override
    public PropagationMode propagateTo() {
        return PropagationMode.ALL_DESCENDANTS;
    }

    @Override
    public PropertyExecutionResult aroundProperty(PropertyLifecycleContext context, PropertyExecutor property) {
        String wanted = System.getProperty("cairn.seed");
        if (wanted != null) {
            long seed = wanted.equals("fresh") ? ThreadLocalRandom.current().nextLong() : Long.parseLong(wanted);
            context.attributes().setSeed(Long.toString(seed));
        }
        return property.execute();
    }
}
