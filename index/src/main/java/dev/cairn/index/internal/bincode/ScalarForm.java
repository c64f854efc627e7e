package dev.cairn.index.internal.bincode;

import java.io.IOException;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/** The forms of primitives, their boxes and strings. */
enum ScalarForm implements Form {
    BOOLEAN(boolean.class, "Boolean"),
    BYTE(byte.class, "Byte"),
    SHORT(short.class, "Short"),
    INT(int.class, "Int"),
    LONG(long.class, "Long"),
    FLOAT(float.class, "Float"),
    DOUBLE(double.class, "Double"),
    CHAR(char.class, "Char"),
    CODE_POINT(int.class, "CodePoint"),
    STRING(String.class, "String");

    private final Class<?> type;

    /** The end of a method's name, as in {@code readInt}. {@link RecordForm} calls those directly, to avoid boxing. */
    final String methodSuffix;

    ScalarForm(Class<?> type, String methodSuffix) {
        this.type = type;
        this.methodSuffix = methodSuffix;
    }

    /** The form of a primitive, its box or a string, and otherwise null. */
    static @Nullable ScalarForm of(Class<?> type) {
        Class<?> unboxed = MethodType.methodType(type).unwrap().returnType();
        for (ScalarForm form : values()) {
            if (form.type == unboxed) {
                return form;
            }
        }
        return null;
    }

    @Override
    public void write(BincodeWriter out, Object value) throws IOException {
        switch (this) {
            case BOOLEAN -> out.writeBoolean((Boolean) value);
            case BYTE -> out.writeByte((Byte) value);
            case SHORT -> out.writeShort((Short) value);
            case INT -> out.writeInt((Integer) value);
            case LONG -> out.writeLong((Long) value);
            case FLOAT -> out.writeFloat((Float) value);
            case DOUBLE -> out.writeDouble((Double) value);
            case CHAR -> out.writeChar((Character) value);
            case CODE_POINT -> out.writeCodePoint((Integer) value);
            case STRING -> out.writeString((String) value);
        }
    }

    @Override
    public Object read(BincodeReader in) throws IOException {
        return switch (this) {
            case BOOLEAN -> in.readBoolean();
            case BYTE -> in.readByte();
            case SHORT -> in.readShort();
            case INT -> in.readInt();
            case LONG -> in.readLong();
            case FLOAT -> in.readFloat();
            case DOUBLE -> in.readDouble();
            case CHAR -> in.readChar();
            case CODE_POINT -> in.readCodePoint();
            case STRING -> in.readString();
        };
    }
}
