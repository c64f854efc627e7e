package dev.cairn.index.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Compares a value with what was read back. Equal values are the same. So are arrays with the same content, and
 * records, and objects without an {@code equals}, whose properties are.
 */
final class Differences {
    record Difference(String path, String cause) {
        Difference under(String step) {
            return new Difference(step + path, cause);
        }
    }

    private final ObjectMapper mapper;
    private final WrittenProperties properties;
    private final IdentityHashMap<Object, Object> comparing = new IdentityHashMap<>();

    Differences(ObjectMapper mapper, WrittenProperties properties) {
        this.mapper = mapper;
        this.properties = properties;
    }

    /** Returns the first difference, or null if there is none. */
    @Nullable
    Difference between(@Nullable Object written, @Nullable Object read) throws IOException {
        if (Objects.deepEquals(written, read)) {
            return null;
        }
        if (written == null || read == null) {
            return changed(written, read);
        }
        return switch (written) {
            case JsonNode tree
            when read instanceof JsonNode other ->
                tree.equals(Differences::compareLeaves, other) ? null : changed(written, read);
            case Optional<?> optional
            when optional.isPresent() && read instanceof Optional<?> other && other.isPresent() ->
                between(optional.get(), other.get());
            case Object[] array
            when read instanceof Object[] other -> inOrder(Arrays.asList(array), Arrays.asList(other));
            case Set<?> set -> read instanceof Set<?> other ? inAnyOrder(set, other) : changed(written, read);
            case Collection<?> elements when read instanceof Collection<?> other -> inOrder(elements, other);
            case Map<?, ?> map when read instanceof Map<?, ?> other -> ofMaps(map, other);
            case Map.Entry<?, ?> entry
            when read instanceof Map.Entry<?, ?> other ->
                inOrder(
                        Arrays.asList(entry.getKey(), entry.getValue()),
                        Arrays.asList(other.getKey(), other.getValue()));
            default -> ofObjects(written, read);
        };
    }

    /** A tree is JSON already, where 5 is 5 whichever class holds it. */
    private static int compareLeaves(JsonNode written, JsonNode read) {
        boolean same = written.equals(read)
                || written.toString().equals(read.toString())
                || (written.isBigDecimal()
                        && read.isNumber()
                        && written.decimalValue().compareTo(read.decimalValue()) == 0);
        return same ? 0 : 1;
    }

    private @Nullable Difference inOrder(Collection<?> written, Collection<?> read) throws IOException {
        if (written.size() != read.size()) {
            return resized(written.size(), read.size());
        }
        Iterator<?> others = read.iterator();
        int index = 0;
        for (Object element : written) {
            Difference found = between(element, others.next());
            if (found != null) {
                return found.under("[" + index + "]");
            }
            index++;
        }
        return null;
    }

    private @Nullable Difference inAnyOrder(Collection<?> written, Collection<?> read) throws IOException {
        if (written.size() != read.size()) {
            return resized(written.size(), read.size());
        }
        // Sets are read in the order of the file, so the search for a match nearly always ends at the first.
        Set<?> unmatched = new LinkedHashSet<>(read);
        for (Object element : written) {
            Difference found = unmatched.remove(element) ? null : removeMatch(element, unmatched);
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    private @Nullable Difference removeMatch(@Nullable Object element, Set<?> candidates) throws IOException {
        Difference first = null;
        for (Iterator<?> each = candidates.iterator(); each.hasNext(); ) {
            Difference found = between(element, each.next());
            if (found == null) {
                each.remove();
                return null;
            }
            first = first == null ? found : first;
        }
        return first == null ? changed(element, null) : first.under("[]");
    }

    private @Nullable Difference ofMaps(Map<?, ?> written, Map<?, ?> read) throws IOException {
        if (written.size() != read.size()) {
            return resized(written.size(), read.size());
        }
        for (Map.Entry<?, ?> entry : written.entrySet()) {
            if (!read.containsKey(entry.getKey())) {
                return inAnyOrder(written.entrySet(), read.entrySet()) == null
                        ? null
                        : new Difference("", "the key " + describe(entry.getKey()) + " would be read back as another");
            }
            Difference found = between(entry.getValue(), read.get(entry.getKey()));
            if (found != null) {
                return found.under("." + Complaints.brief(String.valueOf(entry.getKey())));
            }
        }
        return null;
    }

    private @Nullable Difference ofObjects(Object written, Object read) throws IOException {
        if (written.getClass() != read.getClass()) {
            return changed(written, read);
        }
        // Jackson's annotations for identity and back references let a value hold itself.
        if (comparing.containsKey(written)) {
            return null;
        }
        comparing.put(written, read);
        try {
            return ofProperties(written, read);
        } finally {
            comparing.remove(written);
        }
    }

    private @Nullable Difference ofProperties(Object written, Object read) throws IOException {
        Class<?> type = written.getClass();
        List<WrittenProperties.Property> state = properties.of(type);
        for (WrittenProperties.Property property : state) {
            Difference found = between(property.valueIn(written), property.valueIn(read));
            if (found != null) {
                return found.under("." + property.name());
            }
        }
        // Something like an AtomicLong has neither equals nor properties, and shows its state only as JSON.
        boolean same = !properties.goesByEquals(type)
                && (!state.isEmpty()
                        || Arrays.equals(mapper.writeValueAsBytes(written), mapper.writeValueAsBytes(read)));
        return same ? null : changed(written, read);
    }

    private static Difference resized(int written, int read) {
        return new Difference("", written + " elements would be read back as " + read);
    }

    static Difference changed(@Nullable Object written, @Nullable Object read) {
        return new Difference("", describe(written) + " would be read back as " + describe(read));
    }

    private static String describe(@Nullable Object value) {
        return value == null
                ? "null"
                : Complaints.brief(value.toString()) + " (" + value.getClass().getSimpleName() + ")";
    }
}
