package dev.cairn.index.internal.json;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.introspect.VirtualAnnotatedMember;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.impl.AttributePropertyWriter;
import com.fasterxml.jackson.databind.type.TypeFactory;
import com.fasterxml.jackson.databind.util.ClassUtil;
import com.fasterxml.jackson.databind.util.SimpleBeanPropertyDefinition;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Knows the variants of sealed types, and writes a tag in each variant whose keys do not tell it from the others. */
@SuppressWarnings("serial") // Jackson's classes are serializable, but our mapper is never serialized.
final class Variants extends BeanSerializerModifier {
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

    /** Gives a subclass the type arguments that a declared type implies. */
    static JavaType narrow(TypeFactory types, Type declared, Class<?> subclass) {
        try {
            return types.constructSpecializedType(types.constructType(declared), subclass);
        } catch (IllegalArgumentException otherArguments) {
            // A variant such as None implements Option<Void> is shared by casting.
            return types.constructType(subclass);
        }
    }

    List<Variant> of(Class<?> sealed) {
        return concreteClasses(sealed).distinct().map(this::describe).toList();
    }

    /** The variant that a class is, or null if our tags do not apply to it. */
    @Nullable
    Variant asVariant(BeanDescription description) {
        Class<?> type = description.getBeanClass();
        return familyOf(description)
                .filter(each -> each.type() == type)
                .findFirst()
                .orElse(null);
    }

    @Override
    public List<BeanPropertyWriter> orderProperties(
            SerializationConfig config, BeanDescription description, List<BeanPropertyWriter> properties) {
        Variant own = asVariant(description);
        if (own == null || properties.stream().anyMatch(each -> each.getName().equals(TAG_KEY))) {
            return properties;
        }
        List<Variant> others = familyOf(description)
                .filter(each -> each.isObject() && !each.equals(own))
                .toList();
        if (!own.keysVary() && others.stream().noneMatch(other -> other.keys().equals(own.keys()))) {
            return properties;
        }
        String name = own.type().getSimpleName();
        String tag = others.stream().anyMatch(other -> other.hasTag(name))
                ? own.type().getName()
                : name;
        JavaType string = config.constructType(String.class);
        BeanPropertyDefinition key = SimpleBeanPropertyDefinition.construct(
                config, new VirtualAnnotatedMember(description.getClassInfo(), own.type(), TAG_KEY, string));
        BeanPropertyWriter writer =
                new AttributePropertyWriter(TAG_KEY, key, description.getClassAnnotations(), string) {
                    @Override
                    protected Object value(Object variant, JsonGenerator generator, SerializerProvider provider) {
                        return tag;
                    }
                };
        properties.addFirst(writer);
        return properties;
    }

    /** The variants of every sealed type that a class extends. There are none where Jackson's own tags are used. */
    private Stream<Variant> familyOf(BeanDescription description) {
        if (description.getClassInfo().hasAnnotation(JsonTypeInfo.class)) {
            return Stream.empty();
        }
        return ClassUtil.findRawSuperTypes(description.getBeanClass(), null, false).stream()
                .filter(parent -> parent.isSealed() && Modifier.isAbstract(parent.getModifiers()))
                .filter(parent -> !parent.getPackageName().startsWith("java."))
                .flatMap(parent -> of(parent).stream());
    }

    private static Stream<Class<?>> concreteClasses(Class<?> type) {
        Stream<Class<?>> itself =
                type.isEnum() || !Modifier.isAbstract(type.getModifiers()) ? Stream.of(type) : Stream.empty();
        return type.isSealed() && !type.isEnum()
                ? Stream.concat(itself, Stream.of(type.getPermittedSubclasses()).flatMap(Variants::concreteClasses))
                : itself;
    }

    private Variant describe(Class<?> type) {
        BeanDescription description = mapper.getSerializationConfig().introspect(mapper.constructType(type));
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
