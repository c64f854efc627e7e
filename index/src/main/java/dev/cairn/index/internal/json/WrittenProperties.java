package dev.cairn.index.internal.json;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The state of a record or bean, as Jackson sees it. Jackson also does the access, so no further module need be let in. */
final class WrittenProperties {
    record Property(String name, AnnotatedMember accessor) {
        @Nullable
        Object valueIn(Object owner) {
            return accessor.getValue(owner);
        }

        Class<?> owner() {
            return accessor.getDeclaringClass();
        }

        Type declaredType() {
            return accessor.getMember() instanceof Method getter
                    ? getter.getGenericReturnType()
                    : ((Field) accessor.getMember()).getGenericType();
        }
    }

    /**
     * What is known of a class.
     *
     * @param goesByEquals whether it has an {@code equals} that a value read back must satisfy
     */
    private record State(List<Property> properties, boolean goesByEquals) {}

    private final ClassValue<State> states;

    WrittenProperties(ObjectMapper mapper) {
        states = new ClassValue<>() {
            @Override
            protected State computeValue(Class<?> type) {
                return inspect(mapper, type);
            }
        };
    }

    List<Property> of(Class<?> type) {
        return states.get(type).properties();
    }

    /** False for a record too, whose own {@code equals} takes arrays by identity. */
    boolean goesByEquals(Class<?> type) {
        return states.get(type).goesByEquals();
    }

    private static State inspect(ObjectMapper mapper, Class<?> type) {
        if (type.getPackageName().startsWith("java.")) {
            return new State(List.of(), overridesEquals(type));
        }
        BeanDescription description = mapper.getSerializationConfig().introspect(mapper.constructType(type));
        JsonIgnoreProperties named = description.getClassAnnotations().get(JsonIgnoreProperties.class);
        List<String> ignored = named == null ? List.of() : List.of(named.value());
        List<Property> properties = new ArrayList<>();
        for (BeanPropertyDefinition property : description.findProperties()) {
            // A getter with nothing behind it is derived, and need not give the same twice.
            boolean isState = property.hasField() || property.couldDeserialize() || isComponent(property, type);
            AnnotatedMember accessor = property.getAccessor();
            if (isState && !ignored.contains(property.getName()) && accessor != null) {
                accessor.fixAccess(true);
                properties.add(new Property(property.getName(), accessor));
            }
        }
        BeanDescription reading = mapper.getDeserializationConfig().introspect(description.getType());
        boolean leavesStateOut = !ignored.isEmpty()
                || (!reading.findProperties().isEmpty()
                        && !reading.getIgnoredPropertyNames().isEmpty());
        return new State(properties, !type.isRecord() && !leavesStateOut && overridesEquals(type));
    }

    private static boolean isComponent(BeanPropertyDefinition property, Class<?> type) {
        return type.isRecord()
                && Stream.of(type.getRecordComponents())
                        .anyMatch(each -> each.getName().equals(property.getInternalName()));
    }

    private static boolean overridesEquals(Class<?> type) {
        try {
            return type.getMethod("equals", Object.class).getDeclaringClass() != Object.class;
        } catch (NoSuchMethodException impossible) {
            throw new LinkageError("every class has equals", impossible);
        }
    }
}
