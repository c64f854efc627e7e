package dev.cairn.index.internal.json;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.type.TypeFactory;
import com.fasterxml.jackson.databind.util.ClassUtil;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Works out the type that a caller would name to read values back. The write is not told it, and erasure hides part. */
final class RuntimeTypes {
    /** Types whose instances are of classes that nobody names. The first that fits is taken. */
    private static final List<Class<?>> NAMED_TYPES = List.of(
            JsonNode.class,
            List.class,
            Set.class,
            Collection.class,
            Map.class,
            Map.Entry.class,
            Path.class,
            ZoneOffset.class,
            ZoneId.class,
            Charset.class,
            InetAddress.class,
            TimeZone.class,
            Calendar.class,
            ByteBuffer.class);

    private final TypeFactory factory;
    private final WrittenProperties properties;

    RuntimeTypes(TypeFactory factory, WrittenProperties properties) {
        this.factory = factory;
        this.properties = properties;
    }

    JavaType of(Object value) {
        Class<?> named = namedClass(value);
        // A container comes here only if it has its own way of being written, which belongs to its class.
        boolean isOwnContainer = (value instanceof Collection || value instanceof Map)
                && !value.getClass().getPackageName().startsWith("java.");
        return withArguments(isOwnContainer ? value.getClass() : named, List.of(value));
    }

    /** The one type for values that were declared alike. */
    JavaType common(List<Object> values) {
        List<Class<?>> classes = values.stream()
                .<Class<?>>map(RuntimeTypes::namedClass)
                .distinct()
                .toList();
        if (classes.isEmpty()) {
            return TypeFactory.unknownType();
        }
        if (classes.size() == 1) {
            return withArguments(classes.getFirst(), values);
        }
        for (Class<?> parent : ClassUtil.findRawSuperTypes(classes.getFirst(), null, true)) {
            if (!parent.getPackageName().startsWith("java.") && values.stream().allMatch(parent::isInstance)) {
                return withArguments(parent, values);
            }
        }
        return TypeFactory.unknownType();
    }

    private static Class<?> namedClass(Object value) {
        for (Class<?> named : NAMED_TYPES) {
            if (named.isInstance(value)) {
                return named;
            }
        }
        return value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass();
    }

    private JavaType withArguments(Class<?> type, List<Object> values) {
        TypeVariable<?>[] variables = type.getTypeParameters();
        if (variables.length == 0) {
            return factory.constructType(type);
        }
        JavaType[] arguments = new JavaType[variables.length];
        for (int i = 0; i < variables.length; i++) {
            List<Object> found = new ArrayList<>();
            for (Object value : values) {
                found.addAll(valuesOfArgument(value, type, i));
            }
            arguments[i] = common(found);
            if (arguments[i].isJavaLangObject()) {
                arguments[i] = factory.constructType(variables[i].getBounds()[0]);
            }
        }
        return factory.constructParametricType(type, arguments);
    }

    /** What a value of a generic type holds in the places that have one of that type's arguments. */
    private List<Object> valuesOfArgument(Object value, Class<?> generic, int argument) {
        List<Object> found = new ArrayList<>();
        switch (value) {
            case Map<?, ?> map -> found.addAll(argument == 0 ? map.keySet() : map.values());
            case Map.Entry<?, ?> entry -> found.add(argument == 0 ? entry.getKey() : entry.getValue());
            case Collection<?> elements -> found.addAll(elements);
            case Optional<?> optional -> optional.ifPresent(found::add);
            case AtomicReference<?> reference -> found.add(reference.get());
            default -> collectFromProperties(value, argumentIn(value.getClass(), generic, argument), found);
        }
        found.removeIf(Objects::isNull);
        return found;
    }

    private void collectFromProperties(Object value, @Nullable Type wanted, List<Object> found) {
        for (WrittenProperties.Property property : properties.of(value.getClass())) {
            // An inherited property is declared with the variables of the class that it comes from.
            Type[] variables = property.owner().getTypeParameters();
            for (int i = 0; i < variables.length; i++) {
                Type meaning = argumentIn(value.getClass(), property.owner(), i);
                if (wanted != null && meaning != null) {
                    List<Object> held = new ArrayList<>();
                    collect(property.declaredType(), property.valueIn(value), variables[i], held);
                    for (Object each : held) {
                        collect(meaning, each, wanted, found);
                    }
                }
            }
        }
    }

    /** What a subclass gives for one of a generic type's variables, or null if that cannot be told. */
    private static @Nullable Type argumentIn(Class<?> subclass, Class<?> generic, int argument) {
        if (subclass == generic) {
            return generic.getTypeParameters()[argument];
        }
        List<Type> parents = new ArrayList<>(Arrays.asList(subclass.getGenericInterfaces()));
        parents.add(subclass.getGenericSuperclass());
        for (Type parent : parents) {
            if (parent instanceof ParameterizedType named && named.getRawType() instanceof Class<?> raw) {
                int index = Arrays.asList(raw.getTypeParameters()).indexOf(argumentIn(raw, generic, argument));
                if (index >= 0) {
                    return named.getActualTypeArguments()[index];
                }
            }
        }
        return null;
    }

    private void collect(Type declared, @Nullable Object value, Type variable, List<Object> found) {
        if (value == null) {
            return;
        }
        if (declared.equals(variable)) {
            found.add(value);
        } else if (declared instanceof WildcardType wildcard) {
            collect(wildcard.getUpperBounds()[0], value, variable, found);
        } else if (declared instanceof GenericArrayType array) {
            for (Object element : (Object[]) value) {
                collect(array.getGenericComponentType(), element, variable, found);
            }
        } else if (declared instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            for (int i = 0; i < arguments.length; i++) {
                if (!(arguments[i] instanceof Class)) {
                    for (Object held : valuesOfArgument(value, (Class<?>) generic.getRawType(), i)) {
                        collect(arguments[i], held, variable, found);
                    }
                }
            }
        }
    }
}
