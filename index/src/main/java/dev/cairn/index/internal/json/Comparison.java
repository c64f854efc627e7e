package dev.cairn.index.internal.json;

import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonMappingException.Reference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.util.ClassUtil;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Compares a value with what was read back. Equal values are the same. So are arrays with the same content, and
 * records, and objects without an {@code equals}, whose properties are the same.
 */
class Comparison {
    private final ObjectMapper mapper;

    /** The pairs that are being compared. Jackson's annotations for identity let a value hold itself. */
    private final IdentityHashMap<Object, Object> entered = new IdentityHashMap<>();

    Comparison(ObjectMapper mapper) {
        this.mapper = mapper;
    }

    /** Throws at the first difference, with the path to it. */
    void requireSame(@Nullable Object written, @Nullable Object read) throws IOException {
        if (Objects.deepEquals(written, read)) {
            return;
        }
        if (written instanceof Optional<?> a && read instanceof Optional<?> b && a.isPresent() && b.isPresent()) {
            requireSame(a.get(), b.get());
        } else if (written instanceof AtomicReference<?> a && read instanceof AtomicReference<?> b) {
            requireSame(a.get(), b.get());
        } else if (written instanceof Object[] a && read instanceof Object[] b) {
            requireSame(Arrays.asList(a), Arrays.asList(b));
        } else if (written instanceof Map<?, ?> a && read instanceof Map<?, ?> b) {
            requireSame(a.keySet(), b.keySet());
            for (Map.Entry<?, ?> entry : a.entrySet()) {
                requireSame(entry.getValue(), b.get(entry.getKey()), new Reference(a, "" + entry.getKey()));
            }
        } else if (written instanceof Collection<?> a && read instanceof Collection<?> b && areAlike(a, b)) {
            inOrder(a, b);
        } else if (written == null || read == null || !isSameObject(written, read)) {
            throw new JsonMappingException(null, describe(written) + " would become " + describe(read));
        }
    }

    void requireSame(@Nullable Object written, @Nullable Object read, Reference step) throws IOException {
        try {
            requireSame(written, read);
        } catch (IOException | RuntimeException difference) {
            throw JsonMappingException.wrapWithPath(difference, step);
        }
    }

    /** A tree is JSON already, where 5 is 5 whichever class holds it. */
    private static int compareLeaves(JsonNode written, JsonNode read) {
        boolean isSameNumber = written.isBigDecimal()
                && read.isNumber()
                && written.decimalValue().compareTo(read.decimalValue()) == 0;
        return isSameNumber ? 0 : written.toString().compareTo(read.toString());
    }

    private static boolean areAlike(Collection<?> written, Collection<?> read) {
        return written.size() == read.size() && (written instanceof Set) == (read instanceof Set);
    }

    /** Sets are compared in order too, since they are read in the order of the file. */
    void inOrder(Collection<?> written, Collection<?> read) throws IOException {
        Iterator<?> others = read.iterator();
        int index = 0;
        for (Object element : written) {
            requireSame(element, others.next(), new Reference(written, index++));
        }
    }

    /** Throws if a property differs, and returns false if something else does. */
    private boolean isSameObject(Object written, Object read) throws IOException {
        if (written instanceof JsonNode tree && read instanceof JsonNode other) {
            return tree.equals(Comparison::compareLeaves, other);
        }
        if (written.getClass() != read.getClass()) {
            return false;
        }
        ClassShape shape = ClassShape.of(written.getClass());
        if (shape.state.isEmpty() && !shape.needsEquals) {
            // Something like an AtomicLong has neither equals nor properties, and shows its state only as JSON.
            return mapper.writeValueAsString(written).equals(mapper.writeValueAsString(read));
        }
        if (entered.put(written, read) == null) {
            for (Map.Entry<String, AnnotatedMember> each : shape.state.entrySet()) {
                AnnotatedMember getter = each.getValue();
                requireSame(getter.getValue(written), getter.getValue(read), new Reference(written, each.getKey()));
            }
            entered.remove(written);
        }
        return !shape.needsEquals;
    }

    private static String describe(@Nullable Object value) {
        return value == null ? "null" : "%.60s (%s)".formatted(value, ClassUtil.classNameOf(value));
    }
}
