package dev.cairn.index.internal.json;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.introspect.VirtualAnnotatedMember;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.impl.AttributePropertyWriter;
import com.fasterxml.jackson.databind.type.TypeFactory;
import com.fasterxml.jackson.databind.util.ClassUtil;
import com.fasterxml.jackson.databind.util.SimpleBeanPropertyDefinition;
import java.lang.reflect.Type;
import java.util.List;
import java.util.stream.Stream;

/** Knows the variants of sealed types, and writes a tag in each variant whose keys do not tell it from the others. */
@SuppressWarnings("serial") // Jackson's classes are serializable, but our mapper is never serialized.
final class Variants extends BeanSerializerModifier {
    static final String TAG_KEY = "@type";

    /** The classes that a value of a sealed type can have. */
    static Stream<ClassShape> of(Class<?> type) {
        Stream<ClassShape> itself =
                type.isEnum() || ClassUtil.isConcrete(type) ? Stream.of(ClassShape.of(type)) : Stream.empty();
        return type.isSealed() && !type.isEnum()
                ? Stream.concat(itself, Stream.of(type.getPermittedSubclasses()).flatMap(Variants::of))
                : itself;
    }

    static Stream<Class<?>> sealedTypesOf(Class<?> type) {
        return ClassUtil.findRawSuperTypes(type, null, false).stream()
                .filter(parent -> parent.isSealed() && !ClassUtil.isConcrete(parent))
                .filter(parent -> !ClassUtil.isJDKCoreClass(parent));
    }

    /** Whether a class is a variant to which our tags apply. They do not where Jackson's own are used. */
    static boolean isVariant(BeanDescription description) {
        Class<?> type = description.getBeanClass();
        return !description.getClassAnnotations().has(JsonTypeInfo.class)
                && sealedTypesOf(type).flatMap(Variants::of).anyMatch(each -> each.type == type);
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

    @Override
    public List<BeanPropertyWriter> orderProperties(
            SerializationConfig config, BeanDescription description, List<BeanPropertyWriter> properties) {
        if (!isVariant(description) || properties.stream().anyMatch(each -> TAG_KEY.equals(each.getName()))) {
            return properties;
        }
        ClassShape own = ClassShape.of(description.getBeanClass());
        List<ClassShape> others = sealedTypesOf(own.type)
                .flatMap(Variants::of)
                .filter(each -> each.isObject() && each.type != own.type)
                .toList();
        if (own.keysVary || others.stream().anyMatch(other -> other.keys.equals(own.keys))) {
            String name = own.type.getSimpleName();
            String tag = others.stream().anyMatch(other -> other.hasTag(name)) ? own.type.getName() : name;
            properties.addFirst(tagWriter(config, description, tag));
        }
        return properties;
    }

    private static BeanPropertyWriter tagWriter(SerializationConfig config, BeanDescription variant, String tag) {
        JavaType string = config.constructType(String.class);
        BeanPropertyDefinition key = SimpleBeanPropertyDefinition.construct(
                config, new VirtualAnnotatedMember(variant.getClassInfo(), variant.getBeanClass(), TAG_KEY, string));
        return new AttributePropertyWriter(TAG_KEY, key, variant.getClassAnnotations(), string) {
            @Override
            protected Object value(Object owner, JsonGenerator generator, SerializerProvider provider) {
                return tag;
            }
        };
    }
}
