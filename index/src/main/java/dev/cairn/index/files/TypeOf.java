package dev.cairn.index.files;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;

/**
 * Names the type of a JSON or bincode value together with its type arguments, which a {@link Class} cannot carry. Write
 * an anonymous subclass for a generic type, and use {@link #of} for any other.
 *
 * {@snippet :
 * ItemId file = db.createFile("names.json", ItemId.databaseId());
 * db.overwriteExistingJson(file, List.of("Ada", "Grace"), false);
 * List<String> names = db.readExistingJson(file, new TypeOf<List<String>>() {});
 * }
 *
 * @param <T> the type that is named
 */
public abstract class TypeOf<T> {
    final Type type;

    /**
     * Captures the type argument of an anonymous subclass, as in {@code new TypeOf<List<User>>() {}}.
     *
     * @throws IllegalArgumentException if the subclass gives no type argument
     */
    protected TypeOf() {
        if (!(getClass().getGenericSuperclass() instanceof ParameterizedType named)) {
            throw new IllegalArgumentException("write new TypeOf<SomeType>() {}");
        }
        type = named.getActualTypeArguments()[0];
    }

    private TypeOf(Type type) {
        this.type = type;
    }

    /** Names a type that has no type arguments, such as {@code String.class} or {@code int[].class}. */
    public static <T> TypeOf<T> of(Class<T> type) {
        return new OfClass<>(type);
    }

    static final class OfClass<T> extends TypeOf<T> {
        private OfClass(Class<T> type) {
            super(type);
        }
    }
}
