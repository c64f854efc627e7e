package dev.cairn.index.internal.bincode;

import java.util.List;

/** A type with its variables and annotations resolved. An array's one argument is the type of its elements. */
public record DeclaredType(Class<?> raw, List<DeclaredType> arguments, int fixedLength, boolean codePoint) {
    /** The fixed length of a type that has none. */
    public static final int ANY_LENGTH = -1;

    static final DeclaredType UNKNOWN = of(Object.class);

    /** A class without type arguments or annotations. */
    public static DeclaredType of(Class<?> raw) {
        return of(raw, raw.isArray() ? List.of(of(raw.componentType())) : List.of());
    }

    static DeclaredType of(Class<?> raw, List<DeclaredType> arguments) {
        return new DeclaredType(raw, arguments, ANY_LENGTH, false);
    }

    public DeclaredType withFixedLength(int length) {
        return new DeclaredType(raw, arguments, length, codePoint);
    }

    public DeclaredType asCodePoint() {
        return new DeclaredType(raw, arguments, fixedLength, true);
    }

    DeclaredType argument(int index) {
        return index < arguments.size() ? arguments.get(index) : UNKNOWN;
    }

    boolean canHaveFixedLength() {
        return raw.isArray() || raw == List.class;
    }

    /**
     * Moves a fixed length from the element type to the outermost array, unless that array has its own. Java puts the
     * annotation in {@code @FixedLength(32) byte[]} on {@code byte}, but it can only be meant for the array.
     */
    DeclaredType withLengthOnArray() {
        if (!raw.isArray() || fixedLength != ANY_LENGTH) {
            return this;
        }
        DeclaredType innermost = this;
        while (innermost.raw.isArray()) {
            innermost = innermost.argument(0);
        }
        return innermost.canHaveFixedLength() ? this : withoutInnermostLength().withFixedLength(innermost.fixedLength);
    }

    private DeclaredType withoutInnermostLength() {
        return raw.isArray()
                ? new DeclaredType(raw, List.of(argument(0).withoutInnermostLength()), fixedLength, codePoint)
                : withFixedLength(ANY_LENGTH);
    }

    @Override
    public String toString() {
        return raw.getTypeName();
    }
}
