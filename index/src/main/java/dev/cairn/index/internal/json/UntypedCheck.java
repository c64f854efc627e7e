package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.ser.ContainerSerializer;
import com.fasterxml.jackson.databind.type.TypeFactory;
import com.fasterxml.jackson.databind.util.ClassUtil;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TimeZone;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON back for a write that has no type. Nothing says what the outer lists and maps were declared to hold, so
 * each element is read as its own class, and so is whatever a generic class holds under a type variable. Where the
 * class does not tell enough, the caller is asked for a type.
 */
final class UntypedCheck extends Comparison {
    /** The instances of these types have classes that nobody names. */
    private static final List<Class<?>> NAMED_TYPES = List.of(
            Path.class,
            ZoneId.class,
            Charset.class,
            InetAddress.class,
            TimeZone.class,
            Calendar.class,
            ByteBuffer.class);

    private static final Set<Class<?>> CONTAINERS = Set.of(List.class, Set.class, Map.class);

    private final CheckedParser outermost;

    /** The outermost parser, or one that replays what stood under a type variable. */
    private CheckedParser parser;

    private final SerializerProvider serializers;
    private final DeserializationContext context;

    UntypedCheck(ObjectMapper mapper, ClassValue<WrittenState> states, CheckedParser parser) {
        super(mapper, states);
        this.outermost = parser;
        this.parser = parser;
        serializers = mapper.getSerializerProviderInstance();
        context = ((DefaultDeserializationContext) mapper.getDeserializationContext())
                .createInstance(mapper.getDeserializationConfig(), parser, null);
    }

    /** Checks a value against the JSON that the parser is at. */
    void check(@Nullable Object value) throws IOException {
        boolean isContainer =
                value != null && serializers.findValueSerializer(value.getClass()) instanceof ContainerSerializer;
        switch (value) {
            case null -> requireSame(null, parser.hasToken(JsonToken.VALUE_NULL) ? null : parser.getText());
            case Optional<?> held -> {
                if (held.isPresent() && parser.hasToken(JsonToken.VALUE_NULL)) {
                    throw needsType("this Optional is written as null, like an empty one", null);
                }
                check(held.orElse(null));
            }
            case Map<?, ?> map
            when isContainer -> checkElements(map.values(), map.keySet().iterator());
            case Map.Entry<?, ?> entry
            when isContainer -> check(Collections.singletonMap(entry.getKey(), entry.getValue()));
            case Iterable<?> elements when isContainer -> checkElements(elements, null);
            case Object[] array
            when parser == outermost && hidesItsElements(array.getClass()) -> checkElements(Arrays.asList(array), null);
            default -> checkAsOwnClass(value);
        }
    }

    private static boolean hidesItsElements(Class<?> type) {
        boolean isOpen = type.getPackageName().startsWith("java.") && !Modifier.isFinal(type.getModifiers());
        return type.isArray() ? hidesItsElements(type.componentType()) : isOpen || type.getTypeParameters().length > 0;
    }

    /** Checks the elements of an array, or with their keys the values of an object. */
    private void checkElements(Iterable<?> elements, @Nullable Iterator<?> keys) throws IOException {
        if (parser != outermost
                && nonNull(elements).map(this::familyOf).distinct().count() > 1) {
            throw needsType("these elements are of unrelated classes", null);
        }
        boolean takesNull = nonNull(elements).anyMatch(this::rulesOutOptional);
        int index = 0;
        for (Object element : elements) {
            parser.nextValue();
            String name = parser.currentName();
            try {
                if (keys != null) {
                    checkKey(keys.next(), name);
                }
                if (element == null && !takesNull) {
                    throw needsType("this null may stand for an Optional", null);
                }
                check(element);
            } catch (IOException | RuntimeException failure) {
                throw keys == null
                        ? JsonMappingException.wrapWithPath(failure, elements, index)
                        : JsonMappingException.wrapWithPath(failure, elements, name);
            }
            index++;
        }
        JsonToken end = parser.nextToken();
        if (end == null || !end.isStructEnd()) {
            throw new JsonMappingException(null, "the value changed while it was being written");
        }
    }

    private static Stream<?> nonNull(Iterable<?> elements) {
        return StreamSupport.stream(elements.spliterator(), false).filter(Objects::nonNull);
    }

    /** The widest type under which an element still reads back as its own class. */
    private Class<?> familyOf(Object element) {
        Class<?> own = typeOf(element).getRawClass();
        return ClassUtil.findRawSuperTypes(own, null, false).stream()
                .filter(type -> CONTAINERS.contains(type)
                        || (type.isSealed() && !type.getName().startsWith("java.")))
                .reduce(own, (_, wider) -> wider);
    }

    private void checkKey(Object key, String name) throws IOException {
        requireSame(key, context.findKeyDeserializer(typeOf(key), null).deserializeKey(name, context));
    }

    @Override
    void requireSame(@Nullable Object written, @Nullable Object read) throws IOException {
        if (!(read instanceof Unread unread)) {
            super.requireSame(written, read);
            return;
        }
        if (written != null && unread.key != null) {
            checkKey(written, unread.key);
        } else if (written != null && unread.json != null) {
            CheckedParser outer = parser;
            try {
                parser = CheckedParser.of(unread.json.asParserOnFirstToken(), context);
                check(written);
            } finally {
                parser = outer;
            }
        } else {
            throw needsType("this null may stand for an Optional", null);
        }
        unread.match = written;
    }

    /** Whether an element shows that its neighbours are not of a type such as Optional, which reads null as a value. */
    private boolean rulesOutOptional(Object element) {
        return !(element instanceof JsonNode) && !typeOf(element).isReferenceType();
    }

    private void checkAsOwnClass(Object value) throws IOException {
        Class<?> own = value.getClass();
        if (own.isAnonymousClass() && own.getSuperclass() == Object.class && own.getInterfaces().length == 0) {
            // Nothing can name the type of new Object() {...}, so its JSON is meant for some other reader.
            parser.skipChildren();
            return;
        }
        try {
            JsonDeserializer<Object> reader = context.findRootValueDeserializer(withUnreadArguments(typeOf(value)));
            boolean isNull = parser.hasToken(JsonToken.VALUE_NULL);
            requireSame(value, isNull ? reader.getNullValue(context) : reader.deserialize(parser, context));
        } catch (IOException | RuntimeException failure) {
            if (own.getTypeParameters().length > 0) {
                throw needsType("the type arguments of " + own.getSimpleName() + " are unknown", failure);
            }
            throw failure;
        }
    }

    /** A type variable that has a bound is read as that bound, since the class may call its methods. */
    private JavaType withUnreadArguments(JavaType raw) {
        JavaType[] arguments = Stream.of(raw.getRawClass().getTypeParameters())
                .map(variable -> TypeFactory.rawClass(variable.getBounds()[0]))
                .map(bound -> context.constructType(bound == Object.class ? Unread.class : bound))
                .toArray(JavaType[]::new);
        return arguments.length == 0
                ? raw
                : context.getTypeFactory().constructParametricType(raw.getRawClass(), arguments);
    }

    private JavaType typeOf(Object value) {
        Class<?> own = value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass();
        return context.constructType(NAMED_TYPES.stream()
                .filter(type -> type.isInstance(value))
                .findFirst()
                .orElse(own));
    }

    private static JsonMappingException needsType(String reason, @Nullable Exception cause) {
        return new JsonMappingException(null, reason + ", so give the write a TypeOf", cause);
    }
}
