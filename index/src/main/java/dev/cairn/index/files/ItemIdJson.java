package dev.cairn.index.files;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.type.WritableTypeId;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.cairn.core.internal.tree.PathBytes;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An ID in JSON: {@code {"name":"a.txt","index":0}}, or as the key of a map, {@code "a.txt[0]"}. */
final class ItemIdJson {
    /** Keys are stored, so their spelling is fixed here and does not follow {@code ItemId.toString}. */
    private static final String ROOT_KEY = "the database's root";

    private static final Pattern KEY = Pattern.compile("(.+)\\[([0-9]{1,10})]", Pattern.DOTALL);

    /**
     * A byte of a name that is not UTF-8, as a slash and two hex digits. No name has a slash, and Jackson would refuse
     * the lone surrogate that stands for such a byte in a string.
     */
    private static final Pattern ESCAPED_BYTE = Pattern.compile("/([89A-F][0-9A-F])");

    private static final int BYTE_SURROGATES = 0xDC00;

    private ItemIdJson() {}

    static SimpleModule module() {
        return new SimpleModule("ItemId")
                .addSerializer(ItemId.class, new ValueWriter())
                .addDeserializer(ItemId.class, new ValueReader())
                .addKeySerializer(ItemId.class, new KeyWriter())
                .addKeyDeserializer(ItemId.class, new KeyReader());
    }

    private static ItemId idOf(String name, long index, JsonParser parser) throws JsonMappingException {
        try {
            ItemId id = StoredIds.of(PathBytes.encode(name), index);
            if (id != null) {
                return id;
            }
        } catch (IllegalArgumentException loneSurrogate) {
            // Refused below, like any other bad name.
        }
        throw JsonMappingException.from(
                parser, "expected " + StoredIds.EXPECTED + ", found \"" + name + "\" and " + index);
    }

    private static String escape(String name) {
        StringBuilder key = new StringBuilder();
        name.codePoints()
                .forEach(c -> key.append(
                        Character.getType(c) == Character.SURROGATE
                                ? "/%02X".formatted(c - BYTE_SURROGATES)
                                : Character.toString(c)));
        return key.toString();
    }

    private static String unescape(String key) {
        return ESCAPED_BYTE
                .matcher(key)
                .replaceAll(found -> Character.toString(BYTE_SURROGATES + Integer.parseInt(found.group(1), 16)));
    }

    private static final class ValueWriter extends JsonSerializer<ItemId> {
        @Override
        public void serialize(ItemId id, JsonGenerator out, SerializerProvider provider) throws IOException {
            out.writeStartObject(id);
            writeFields(id, out);
            out.writeEndObject();
        }

        @Override
        public void serializeWithType(ItemId id, JsonGenerator out, SerializerProvider provider, TypeSerializer tags)
                throws IOException {
            WritableTypeId tag = tags.writeTypePrefix(out, tags.typeId(id, JsonToken.START_OBJECT));
            writeFields(id, out);
            tags.writeTypeSuffix(out, tag);
        }

        private static void writeFields(ItemId id, JsonGenerator out) throws IOException {
            out.writeStringField("name", id.name());
            out.writeNumberField("index", id.index());
        }
    }

    private static final class ValueReader extends JsonDeserializer<ItemId> {
        @Override
        public ItemId deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            JsonNode object = context.readTree(parser);
            JsonNode index = object.path("index");
            // Both keys are required, because a default for either would name some other item.
            if (!object.path("name").isTextual() || !index.isIntegralNumber() || !index.canConvertToLong()) {
                throw JsonMappingException.from(
                        parser, "expected an ItemId: an object with a string \"name\" and a whole \"index\"");
            }
            return idOf(object.path("name").textValue(), index.longValue(), parser);
        }
    }

    private static final class KeyWriter extends JsonSerializer<ItemId> {
        @Override
        public void serialize(ItemId id, JsonGenerator out, SerializerProvider provider) throws IOException {
            out.writeFieldName(id.equals(ItemId.databaseId()) ? ROOT_KEY : escape(id.name()) + "[" + id.index() + "]");
        }
    }

    private static final class KeyReader extends KeyDeserializer {
        @Override
        public ItemId deserializeKey(String key, DeserializationContext context) throws IOException {
            if (key.equals(ROOT_KEY)) {
                return ItemId.databaseId();
            }
            Matcher parts = KEY.matcher(key);
            if (!parts.matches()) {
                throw JsonMappingException.from(
                        context.getParser(), "expected as a key an ItemId, such as \"a.txt[0]\"");
            }
            return idOf(unescape(parts.group(1)), Long.parseLong(parts.group(2)), context.getParser());
        }
    }
}
