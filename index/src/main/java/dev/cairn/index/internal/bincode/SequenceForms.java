package dev.cairn.index.internal.bincode;

import java.io.IOException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The forms of arrays, lists, sets and maps: a length, unless the type fixes it, and then the elements. */
final class SequenceForms {
    /** The most elements that are allocated for before any is read, since a stored count may be forged. */
    private static final int MAX_FIRST_CAPACITY = 1024;

    private SequenceForms() {}

    record OfNumbers(NumberArray kind, int fixedLength) implements Form {
        @Override
        public void write(BincodeWriter out, Object array) throws IOException {
            int length = Array.getLength(array);
            writeLength(out, length, fixedLength);
            out.writeNumbers(kind, array, length);
        }

        @Override
        public Object read(BincodeReader in) throws IOException {
            return in.readNumbers(kind, fixedLength == DeclaredType.ANY_LENGTH ? in.readLength() : fixedLength);
        }
    }

    record OfArray(Class<?> elementClass, Form element, int fixedLength) implements Form {
        @Override
        public void write(BincodeWriter out, Object array) throws IOException {
            writeElements(out, array, element, fixedLength);
        }

        @Override
        public Object read(BincodeReader in) throws IOException {
            if (!elementClass.isPrimitive()) {
                List<Object> values = readList(in, element, fixedLength);
                return values.toArray((Object[]) Array.newInstance(elementClass, values.size()));
            }
            int length = fixedLength == DeclaredType.ANY_LENGTH ? in.readLength() : fixedLength;
            Object array = Array.newInstance(elementClass, length);
            in.descend();
            for (int i = 0; i < length; i++) {
                Array.set(array, i, element.read(in));
            }
            in.ascend();
            return array;
        }
    }

    record OfList(Form element, int fixedLength) implements Form {
        @Override
        public void write(BincodeWriter out, Object list) throws IOException {
            // The copy keeps the length and the elements in step, should another thread change a concurrent list.
            writeElements(out, ((Collection<?>) list).toArray(), element, fixedLength);
        }

        @Override
        public Object read(BincodeReader in) throws IOException {
            return readList(in, element, fixedLength);
        }
    }

    record OfSet(Form element) implements Form {
        @Override
        public void write(BincodeWriter out, Object set) throws IOException {
            Object[] elements = ((Set<?>) set).toArray();
            if (!(set instanceof HashSet)) {
                Set<Object> seen = HashSet.newHashSet(elements.length);
                for (Object each : elements) {
                    requireNew(seen, each);
                }
            }
            writeElements(out, elements, element, DeclaredType.ANY_LENGTH);
        }

        @Override
        public Object read(BincodeReader in) throws IOException {
            return new LinkedHashSet<>(readList(in, element, DeclaredType.ANY_LENGTH));
        }
    }

    record OfMap(Form key, Form value) implements Form {
        @Override
        public void write(BincodeWriter out, Object map) throws IOException {
            Object[] entries = ((Map<?, ?>) map).entrySet().toArray();
            Set<Object> seen = map instanceof HashMap ? null : HashSet.newHashSet(entries.length);
            out.writeLong(entries.length);
            long start = out.position();
            out.descend();
            for (Object each : entries) {
                Map.Entry<?, ?> entry = (Map.Entry<?, ?>) each;
                if (seen != null) {
                    requireNew(seen, entry.getKey());
                }
                out.write(key, entry.getKey());
                out.write(value, entry.getValue());
            }
            out.ascend();
            out.countIfEmpty(entries.length, start);
        }

        @Override
        public Object read(BincodeReader in) throws IOException {
            int count = in.readCount();
            Map<Object, Object> map = LinkedHashMap.newLinkedHashMap(Math.min(count, MAX_FIRST_CAPACITY));
            in.descend();
            for (int i = 0; i < count; i++) {
                map.put(key.read(in), value.read(in));
            }
            in.ascend();
            return map;
        }
    }

    /** A set or map that compares by identity or by a comparator can hold equal keys, which would read back as one. */
    private static void requireNew(Set<Object> seen, Object key) throws BincodeException {
        if (!seen.add(key)) {
            throw new BincodeException("a set or map holds " + key + " twice, and would be read back with it once");
        }
    }

    private static void writeLength(BincodeWriter out, int length, int fixedLength) throws IOException {
        if (fixedLength == DeclaredType.ANY_LENGTH) {
            out.writeLong(length);
        } else if (length != fixedLength) {
            throw new BincodeException("expected the fixed length of " + fixedLength + " elements, found " + length);
        }
    }

    private static void writeElements(BincodeWriter out, Object array, Form element, int fixedLength)
            throws IOException {
        int length = Array.getLength(array);
        writeLength(out, length, fixedLength);
        long start = out.position();
        out.descend();
        for (int i = 0; i < length; i++) {
            out.write(element, array instanceof Object[] objects ? objects[i] : Array.get(array, i));
        }
        out.ascend();
        out.countIfEmpty(length, start);
    }

    private static List<Object> readList(BincodeReader in, Form element, int fixedLength) throws IOException {
        int count = fixedLength == DeclaredType.ANY_LENGTH ? in.readCount() : fixedLength;
        List<Object> values = new ArrayList<>(Math.min(count, MAX_FIRST_CAPACITY));
        in.descend();
        for (int i = 0; i < count; i++) {
            values.add(element.read(in));
        }
        in.ascend();
        return values;
    }
}
