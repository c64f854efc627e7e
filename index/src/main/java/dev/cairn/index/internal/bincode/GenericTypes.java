package dev.cairn.index.internal.bincode;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;

/** Resolves type variables with Jackson, so that the fields of a {@code Pair<String, Long>} have known types. */
final class GenericTypes {
    private GenericTypes() {}

    static JavaType resolve(Type type) {
        return TypeFactory.defaultInstance().constructType(type);
    }

    static JavaType ofComponent(RecordComponent component, JavaType owner) {
        return TypeFactory.defaultInstance().resolveMemberType(component.getGenericType(), owner.getBindings());
    }

    static JavaType ofVariant(JavaType sealedType, Class<?> variant) {
        return TypeFactory.defaultInstance().constructSpecializedType(sealedType, variant);
    }
}
