package dev.cairn.index.internal.bincode;

import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The forms of optionals, enums and sealed interfaces, each of which begins with the number of its alternative. */
final class ChoiceForms {
    private ChoiceForms() {}

    record OfOptional(Form content) implements Form {
        @Override
        public void write(BincodeWriter out, Object value) throws IOException {
            Optional<?> optional = (Optional<?>) value;
            out.writeBoolean(optional.isPresent());
            if (optional.isPresent()) {
                out.descend();
                content.write(out, optional.get());
                out.ascend();
            }
        }

        @Override
        public Object read(BincodeReader in) throws IOException {
            if (!in.readBoolean()) {
                return Optional.empty();
            }
            in.descend();
            Object value = content.read(in);
            in.ascend();
            return Optional.of(value);
        }
    }

    record OfEnum(Class<?> type, List<Object> constants) implements Form {
        @Override
        @SuppressWarnings("EnumOrdinal") // Bincode encodes a constant as its position.
        public void write(BincodeWriter out, Object value) throws IOException {
            out.writeInt(((Enum<?>) type.cast(value)).ordinal());
        }

        @Override
        public Object read(BincodeReader in) throws IOException {
            return constants.get(in.readVariant(constants.size()));
        }
    }

    record OfSealed(Class<?> type, List<Class<?>> variants, List<Form> forms) implements Form {
        @Override
        public void write(BincodeWriter out, Object value) throws IOException {
            Object variant = type.cast(value);
            int number = 0;
            while (!variants.get(number).isInstance(variant)) {
                number++;
            }
            out.writeInt(number);
            out.descend();
            forms.get(number).write(out, variant);
            out.ascend();
        }

        @Override
        public Object read(BincodeReader in) throws IOException {
            Form form = forms.get(in.readVariant(forms.size()));
            in.descend();
            Object value = form.read(in);
            in.ascend();
            return value;
        }
    }
}
