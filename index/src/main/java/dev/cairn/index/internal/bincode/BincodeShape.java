package dev.cairn.index.internal.bincode;

import com.fasterxml.jackson.databind.JavaType;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The kinds of Java type that have a form in bincode. The reader and the writer both switch on them. */
enum BincodeShape {
    BOOLEAN,
    BYTE,
    SHORT,
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    CHAR,
    STRING,
    BYTES,
    ARRAY,
    LIST,
    SET,
    MAP,
    OPTIONAL,
    ENUM,
    RECORD,
    SEALED;

    /** How deep values may nest. Reading and writing recurse, so without a limit they could overflow the stack. */
    static final int MAX_DEPTH = 128;

    private static final Map<Class<?>, BincodeShape> BY_CLASS = Map.ofEntries(
            Map.entry(Boolean.class, BOOLEAN),
            Map.entry(Byte.class, BYTE),
            Map.entry(Short.class, SHORT),
            Map.entry(Integer.class, INT),
            Map.entry(Long.class, LONG),
            Map.entry(Float.class, FLOAT),
            Map.entry(Double.class, DOUBLE),
            Map.entry(Character.class, CHAR),
            Map.entry(String.class, STRING),
            Map.entry(byte[].class, BYTES),
            Map.entry(List.class, LIST),
            Map.entry(Set.class, SET),
            Map.entry(Map.class, MAP),
            Map.entry(Optional.class, OPTIONAL));

    static BincodeShape of(JavaType type) throws BincodeException {
        Class<?> raw = type.getRawClass();
        BincodeShape known = BY_CLASS.get(
                raw.isPrimitive() ? MethodType.methodType(raw).wrap().returnType() : raw);
        if (known != null) {
            return known;
        }
        if (raw.isArray() || raw.isEnum()) {
            return raw.isArray() ? ARRAY : ENUM;
        }
        if (raw.isRecord() || (raw.isInterface() && raw.isSealed())) {
            return raw.isRecord() ? RECORD : SEALED;
        }
        throw new BincodeException("bincode has no form for " + type.toCanonical(), null);
    }
}
