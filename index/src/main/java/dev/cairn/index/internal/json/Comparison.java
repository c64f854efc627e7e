package dev.cairn.index.internal.json;

import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonMappingException.Reference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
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
    private final ClassValue<WrittenState> states;

    /** The objects that are being compared. Jackson's annotations for identity let a value hold itself. */
    private final Set<Object> entered = Collections.newSetFromMap(new IdentityHashMap<>());

    Comparison(ObjectMapper mapper, ClassValue<WrittenState> states) {
        this.mapper = mapper;
        this.states = states;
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
        } else if (written instanceof Map.Entry<?, ?> a && read instanceof Map.Entry<?, ?> b) {
            inOrder(Arrays.asList(a.getKey(), a.getValue()), Arrays.asList(b.getKey(), b.getValue()));
        } else if (written instanceof Map<?, ?> a && read instanceof Map<?, ?> b && a.size() == b.size()) {
            byKeys(a, b);
        } else if (written instanceof Set<?> a && read instanceof Set<?> b && a.size() == b.size()) {
            inAnyOrder(a, b);
        } else if (written instanceof Collection<?> a
                && !(a instanceof Set)
                && read instanceof Collection<?> b
                && a.size() == b.size()) {
            inOrder(a, b);
        } else if (written == null || read == null || !isSameObject(written, read)) {
            throw new JsonMappingException(null, describe(written) + " would become " + describe(read));
        }
    }

    private void requireSame(@Nullable Object written, @Nullable Object read, Reference step) throws IOException {
        try {
            requireSame(written, read);
        } catch (JsonMappingException difference) {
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

    private void inOrder(Collection<?> written, Collection<?> read) throws IOException {
        Iterator<?> others = read.iterator();
        int index = 0;
        for (Object element : written) {
            requireSame(element, others.next(), new Reference(written, index++));
        }
    }

    private void byKeys(Map<?, ?> written, Map<?, ?> read) throws IOException {
        if (!read.keySet().containsAll(written.keySet())) {
            inAnyOrder(written.entrySet(), read.entrySet());
            return;
        }
        for (Map.Entry<?, ?> entry : written.entrySet()) {
            requireSame(entry.getValue(), read.get(entry.getKey()), new Reference(written, "" + entry.getKey()));
        }
    }

    private void inAnyOrder(Set<?> written, Set<?> read) throws IOException {
        Set<?> unmatched = new LinkedHashSet<>(read);
        for (Object element : written) {
            if (!unmatched.remove(element)) {
                removeMatch(element, unmatched.iterator());
            }
        }
    }

    /** A set is mostly read in the order of the file, so the first candidate is nearly always the match. */
    private void removeMatch(@Nullable Object element, Iterator<?> candidates) throws IOException {
        while (true) {
            try {
                requireSame(element, candidates.next());
                candidates.remove();
                return;
            } catch (JsonMappingException difference) {
                if (!candidates.hasNext()) {
                    throw difference;
                }
            }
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
        if (!entered.add(written)) {
            return true;
        }
        WrittenState state = states.get(written.getClass());
        try {
            for (Map.Entry<String, AnnotatedMember> property :
                    state.properties().entrySet()) {
                AnnotatedMember accessor = property.getValue();
                requireSame(
                        accessor.getValue(written), accessor.getValue(read), new Reference(written, property.getKey()));
            }
        } finally {
            entered.remove(written);
        }
        // Something like an AtomicLong has neither equals nor properties, and shows its state only as JSON.
        return state.needsEquals()
                ? read.equals(written)
                : !state.properties().isEmpty()
                        || Arrays.equals(mapper.writeValueAsBytes(written), mapper.writeValueAsBytes(read));
    }

    private static String describe(@Nullable Object value) {
        return value == null
                ? "null"
                : Messages.brief(value) + " (" + value.getClass().getSimpleName() + ")";
    }
}
