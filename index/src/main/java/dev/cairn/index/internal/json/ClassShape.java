package dev.cairn.index.internal.json;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.util.ClassUtil;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What Jackson writes of a class, and what it leaves out. */
final class ClassShape {
    private static final ObjectMapper INSPECTOR = new ObjectMapper();
    private static final ClassValue<ClassShape> SHAPES = new ClassValue<>() {
        @Override
        protected ClassShape computeValue(Class<?> type) {
            return new ClassShape(type);
        }
    };

    final Class<?> type;

    /** The widest sealed type that the class is a variant of, or else the class itself. */
    final Class<?> family;

    final Set<String> keys = new HashSet<>();
    final Set<String> ignoredKeys;

    /** The properties that two instances are compared by. Jackson reads them, so no further module need be let in. */
    final Map<String, AnnotatedMember> state = new LinkedHashMap<>();

    /** Whether {@code equals} must hold too. A record's need not, since it takes arrays by identity. */
    final boolean needsEquals;

    /** Whether annotations make the class write other keys than {@link #keys}, or fewer. */
    final boolean keysVary;

    /** Whether an annotation makes the class write some other value in place of an object. */
    final boolean isValue;

    private ClassShape(Class<?> type) {
        BeanDescription writing = INSPECTOR.getSerializationConfig().introspect(INSPECTOR.constructType(type));
        BeanDescription reading = INSPECTOR.getDeserializationConfig().introspect(writing.getType());
        JsonIgnoreProperties ignoring = writing.getClassAnnotations().get(JsonIgnoreProperties.class);
        ignoredKeys = new HashSet<>(ignoring == null ? List.of() : List.of(ignoring.value()));
        boolean varies = ignoring != null
                || writing.findAnyGetter() != null
                || writing.getClassAnnotations().has(JsonInclude.class);
        for (BeanPropertyDefinition property : writing.findProperties()) {
            AnnotatedMember accessor = property.getAccessor();
            if (accessor == null) {
                continue;
            }
            keys.add(property.getName());
            varies |= accessor.hasAnnotation(JsonInclude.class) || accessor.hasAnnotation(JsonUnwrapped.class);
            // A getter with nothing behind it is derived, and need not give the same value twice.
            boolean isState = property.hasField() || property.couldDeserialize();
            if (isState && !ClassUtil.isJDKCoreClass(type) && !ignoredKeys.contains(property.getName())) {
                accessor.fixAccess(true);
                state.put(property.getName(), accessor);
            }
        }
        // Jackson knows the ignored names only once it has been asked for the properties.
        reading.findProperties();
        ignoredKeys.addAll(reading.getIgnoredPropertyNames());
        this.type = type;
        family = Variants.sealedTypesOf(type).reduce(type, (_, wider) -> wider);
        needsEquals = hasEquals(type) && !type.isRecord() && ignoredKeys.isEmpty();
        keysVary = varies;
        isValue = writing.findJsonValueAccessor() != null;
    }

    static ClassShape of(Class<?> type) {
        return SHAPES.get(type);
    }

    boolean hasTag(@Nullable String tag) {
        return type.getSimpleName().equals(tag) || type.getName().equals(tag);
    }

    /** Whether the class writes a key, or ignores it by name. Such a key is no mistake, even if it sets nothing. */
    boolean declares(String key) {
        return keys.contains(key) || ignoredKeys.contains(key);
    }

    boolean isObject() {
        return !type.isEnum() && !isValue;
    }

    private static boolean hasEquals(Class<?> type) {
        try {
            return type.getMethod("equals", Object.class).getDeclaringClass() != Object.class;
        } catch (NoSuchMethodException isInterface) {
            return false;
        }
    }
}
