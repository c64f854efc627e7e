package dev.cairn.index.internal.json;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What two instances of a class are compared by. Jackson reads the properties, so no further module need be let in.
 *
 * @param needsEquals whether {@code equals} must hold too. A record's need not, since it takes arrays by identity.
 */
record WrittenState(Map<String, AnnotatedMember> properties, boolean needsEquals) {
    static WrittenState of(ObjectMapper mapper, Class<?> type) {
        boolean hasEquals = Stream.of(type.getMethods())
                .anyMatch(method -> method.getName().equals("equals")
                        && List.of(method.getParameterTypes()).equals(List.of(Object.class))
                        && method.getDeclaringClass() != Object.class);
        if (type.getPackageName().startsWith("java.")) {
            return new WrittenState(Map.of(), hasEquals);
        }
        BeanDescription writing = mapper.getSerializationConfig().introspect(mapper.constructType(type));
        List<String> ignored = ignoredByName(writing);
        Map<String, AnnotatedMember> properties = new LinkedHashMap<>();
        for (BeanPropertyDefinition property : writing.findProperties()) {
            // A getter with nothing behind it is derived, and need not give the same value twice.
            boolean isState = property.hasField() || property.couldDeserialize();
            AnnotatedMember accessor = property.getAccessor();
            if (isState && accessor != null && !ignored.contains(property.getName())) {
                accessor.fixAccess(true);
                properties.put(property.getName(), accessor);
            }
        }
        BeanDescription reading = mapper.getDeserializationConfig().introspect(writing.getType());
        // Jackson knows the ignored names only once it has been asked for the properties.
        boolean leavesStateOut = !ignored.isEmpty()
                || (!reading.findProperties().isEmpty()
                        && !reading.getIgnoredPropertyNames().isEmpty());
        return new WrittenState(properties, hasEquals && !type.isRecord() && !leavesStateOut);
    }

    static List<String> ignoredByName(BeanDescription description) {
        JsonIgnoreProperties named = description.getClassAnnotations().get(JsonIgnoreProperties.class);
        return named == null ? List.of() : List.of(named.value());
    }
}
