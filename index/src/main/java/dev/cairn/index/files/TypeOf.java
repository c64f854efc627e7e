package dev.cairn.index.files;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;

/**
 * A type with its arguments, which a {@link Class} cannot carry: {@code new TypeOf<List<User>>() {}}.
 *
 * @param <T> the type
 */
public abstract class TypeOf<T> {
    final Type type;

    /** For an anonymous subclass that names the type. */
    protected TypeOf() {
        if (!(getClass().getGenericSuperclass() instanceof ParameterizedType named)) {
            throw new IllegalArgumentException("write new TypeOf<SomeType>() {}");
        }
        type = named.getActualTypeArguments()[0];
    }

    private TypeOf(Type type) {
        this.type = type;
    }

    /** A type without arguments. */
    public static <T> TypeOf<T> of(Class<T> type) {
        return new TypeOf<T>(type) {};
    }
}
