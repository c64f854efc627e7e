package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonMappingException.Reference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.type.TypeFactory;
import com.fasterxml.jackson.databind.util.ClassUtil;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON back for a write that has no type. The value is read as its own class, and so is whatever stands under one
 * of that class's type variables, such as each element of a list. Where that does not tell enough, the caller is asked
 * for a type.
 */
final class UntypedCheck extends Comparison {
    /** The instances of these types have classes that nobody names. */
    private static final List<Class<?>> NAMED_TYPES = List.of(
            List.class, Set.class, Map.class, JsonNode.class, Path.class, ZoneId.class, Charset.class, Calendar.class);

    private final DeserializationContext context;

    /** What has been found under the type variables of the generic object that is being compared. */
    private List<@Nullable Object> held = new ArrayList<>();

    UntypedCheck(ObjectMapper mapper, JsonParser parser) {
        super(mapper);
        context = ((DefaultDeserializationContext) mapper.getDeserializationContext())
                .createInstance(mapper.getDeserializationConfig(), parser, null);
    }

    /** In place of what was read, this also takes a parser whose next value is to be read. */
    @Override
    void requireSame(@Nullable Object written, @Nullable Object read) throws IOException {
        if (read instanceof JsonParser json) {
            json.nextValue();
            check(written, json);
        } else if (read instanceof Optional<?> argument && argument.orElse(null) instanceof TokenBuffer json) {
            held.add(written);
            requireSame(written, CheckedParser.of(json.asParser(), context));
        } else {
            super.requireSame(written, read);
        }
    }

    private void check(@Nullable Object value, JsonParser json) throws IOException {
        boolean isNull = json.hasToken(JsonToken.VALUE_NULL);
        boolean isOutermost = json.equals(context.getParser());
        if (value == null) {
            requireSame(null, isNull ? null : json.getText());
        } else if (value instanceof Optional<?> optional && optional.isEmpty() == isNull) {
            check(optional.orElse(null), json);
        } else if (value instanceof Object[] array && isOutermost && hidesItsElements(array.getClass())) {
            check(Arrays.asList(array), json);
        } else if (value instanceof Collection<?> elements && json.isExpectedStartArrayToken()) {
            requireKnownTypes(elements, 1, isOutermost);
            inOrder(elements, Collections.nCopies(elements.size(), json));
            requireSame(JsonToken.END_ARRAY, json.nextToken());
        } else if (value instanceof Map<?, ?> map && json.isExpectedStartObjectToken()) {
            requireKnownTypes(map.values(), 1, isOutermost);
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                String key = json.nextFieldName();
                JavaType type = context.constructType(classOf(entry.getKey()));
                Object read = context.findKeyDeserializer(type, null).deserializeKey(key, context);
                requireSame(entry.getKey(), read);
                requireSame(entry.getValue(), json, new Reference(map, key));
            }
            requireSame(JsonToken.END_OBJECT, json.nextToken());
        } else if (isOutermost && isNameless(value.getClass())) {
            json.skipChildren();
        } else if (value.getClass().getTypeParameters().length > 0) {
            checkGeneric(value, json);
        } else {
            requireSame(value, context.readValue(json, classOf(value)));
        }
    }

    private static boolean hidesItsElements(Class<?> type) {
        boolean isOpen = ClassUtil.isJDKCoreClass(type) && !Modifier.isFinal(type.getModifiers());
        return type.isArray() ? hidesItsElements(type.componentType()) : isOpen || type.getTypeParameters().length > 0;
    }

    /** Nothing can name the type of {@code new Object() {...}}, so its JSON is meant for some other reader. */
    private static boolean isNameless(Class<?> type) {
        return type.getSuperclass() == Object.class && type.isAnonymousClass() && type.getInterfaces().length == 0;
    }

    /**
     * Reads each type variable as an Optional of unread JSON, which is checked once the comparison has found what was
     * written in its place. A null there is thus refused, as it must be if the variable does stand for an Optional.
     */
    private void checkGeneric(Object value, JsonParser json) throws IOException {
        TypeFactory types = context.getTypeFactory();
        JavaType[] arguments = new JavaType[value.getClass().getTypeParameters().length];
        Arrays.fill(arguments, types.constructParametricType(Optional.class, TokenBuffer.class));
        List<@Nullable Object> outer = held;
        held = new ArrayList<>();
        try {
            requireSame(value, context.readValue(json, types.constructParametricType(value.getClass(), arguments)));
        } catch (IOException | RuntimeException failure) {
            throw needsType("the type arguments of " + value.getClass().getSimpleName() + " are unknown", failure);
        }
        requireKnownTypes(held, arguments.length, false);
        held = outer;
    }

    /**
     * Checks what stands under some type variables. Each must stand for one class or sealed type, unless values may be
     * mixed. A null is allowed only if another value shows that it does not stand for something like an Optional.
     */
    private void requireKnownTypes(Collection<?> values, int variables, boolean mayBeMixed) throws IOException {
        Set<@Nullable Class<?>> types = new HashSet<>();
        values.forEach(value -> types.add(value == null ? null : ClassShape.of(classOf(value)).family));
        boolean hasNull = types.remove(null);
        if (!mayBeMixed && types.size() > variables) {
            throw needsType("these values are of unrelated classes", null);
        }
        if (hasNull && types.stream().noneMatch(this::keepsNull)) {
            throw needsType("a null may stand for an Optional", null);
        }
    }

    private boolean keepsNull(Class<?> type) {
        return type != JsonNode.class && !context.constructType(type).isReferenceType();
    }

    private static Class<?> classOf(Object value) {
        for (Class<?> type : NAMED_TYPES) {
            if (type.isInstance(value)) {
                return type;
            }
        }
        return value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass();
    }

    private static JsonMappingException needsType(String reason, @Nullable Exception cause) {
        return new JsonMappingException(null, reason + ", so give the write a TypeOf", cause);
    }
}
