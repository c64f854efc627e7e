package dev.cairn.index.internal.json;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.util.ClassUtil;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells apart the variants of a sealed type. Most differ in their keys, and are written as they would be on their own.
 * Only one whose keys do not settle it gets a tag.
 */
final class Variants {
    static final String TAG_KEY = "@type";

    /**
     * A class that a value of a sealed type can have.
     *
     * @param keysVary whether annotations make it write other keys than these, or fewer
     * @param isValue whether an annotation makes it write some other value in place of an object
     */
    record Variant(Class<?> type, Set<String> keys, boolean keysVary, boolean isValue) {
        boolean isObject() {
            return !type.isEnum() && !isValue;
        }

        boolean hasTag(String tag) {
            return tag.equals(type.getSimpleName()) || tag.equals(type.getName());
        }
    }

    private final ObjectMapper mapper;

    Variants(ObjectMapper mapper) {
        this.mapper = mapper;
    }

    List<Variant> of(Class<?> sealed) {
        return concreteClasses(sealed).distinct().map(this::describe).toList();
    }

    /** The tag that a class must be written with, or null if it needs none. */
    @Nullable
    String tagOf(BeanDescription description) {
        Class<?> type = description.getBeanClass();
        List<Variant> family = familyOf(description);
        if (family.isEmpty()) {
            return null;
        }
        Variant own = describe(type);
        List<Variant> others = family.stream()
                .filter(other -> other.type() != type && other.isObject())
                .toList();
        // A subclass of a non-sealed variant is not in the family, and a tag would not make it readable.
        boolean isClear = !family.contains(own)
                || (!own.keysVary()
                        && others.stream().noneMatch(other -> other.keys().equals(own.keys())));
        if (isClear) {
            return null;
        }
        String name = type.getSimpleName();
        return others.stream().anyMatch(other -> other.hasTag(name)) ? type.getName() : name;
    }

    /** The variant that a class is, or null if our tags do not apply to it. */
    @Nullable
    Variant asVariant(BeanDescription description) {
        return familyOf(description).stream()
                .filter(variant -> variant.type() == description.getBeanClass())
                .findFirst()
                .orElse(null);
    }

    /** The variants of every sealed type that a class extends. There are none where Jackson's own tags are used. */
    private List<Variant> familyOf(BeanDescription description) {
        if (description.getClassInfo().hasAnnotation(JsonTypeInfo.class)) {
            return List.of();
        }
        return ClassUtil.findRawSuperTypes(description.getBeanClass(), null, false).stream()
                .filter(parent -> parent.isSealed() && Modifier.isAbstract(parent.getModifiers()))
                .filter(parent -> !parent.getPackageName().startsWith("java."))
                .flatMap(parent -> of(parent).stream())
                .toList();
    }

    private static Stream<Class<?>> concreteClasses(Class<?> type) {
        if (type.isEnum()) {
            return Stream.of(type);
        }
        Stream<Class<?>> itself = Modifier.isAbstract(type.getModifiers()) ? Stream.empty() : Stream.of(type);
        return type.isSealed()
                ? Stream.concat(itself, Stream.of(type.getPermittedSubclasses()).flatMap(Variants::concreteClasses))
                : itself;
    }

    private Variant describe(Class<?> type) {
        SerializationConfig config = mapper.getSerializationConfig();
        BeanDescription description = config.introspect(mapper.constructType(type));
        boolean keysVary = description.findAnyGetter() != null
                || description.getClassInfo().hasAnnotation(JsonInclude.class)
                || description.getClassInfo().hasAnnotation(JsonIgnoreProperties.class);
        Set<String> keys = new HashSet<>();
        for (BeanPropertyDefinition property : description.findProperties()) {
            AnnotatedMember accessor = property.getAccessor();
            if (accessor != null) {
                keys.add(property.getName());
                keysVary |= accessor.hasAnnotation(JsonInclude.class) || accessor.hasAnnotation(JsonUnwrapped.class);
            }
        }
        return new Variant(type, keys, keysVary, description.findJsonValueAccessor() != null);
    }
}
