package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for an unknown type argument while a generic class is read back. It keeps its JSON, which is read once the
 * comparison has found the value that was written in its place.
 */
final class Unread {
    /** Null if the JSON is a null, or the key of a map. */
    final @Nullable TokenBuffer json;

    final @Nullable String key;

    /** The written value that the JSON has been seen to read back as. A class's own {@code equals} then accepts this. */
    @Nullable
    Object match;

    private Unread(@Nullable TokenBuffer json, @Nullable String key) {
        this.json = json;
        this.key = key;
    }

    static SimpleModule module() {
        return new SimpleModule("unread")
                .addDeserializer(Unread.class, new JsonDeserializer<>() {
                    @Override
                    public Unread deserialize(JsonParser parser, DeserializationContext context) throws IOException {
                        return new Unread(context.bufferAsCopyOfValue(parser), null);
                    }

                    @Override
                    public Unread getNullValue(DeserializationContext context) {
                        return new Unread(null, null);
                    }
                })
                .addKeyDeserializer(Unread.class, new KeyDeserializer() {
                    @Override
                    public Object deserializeKey(String key, DeserializationContext context) {
                        return new Unread(null, key);
                    }
                });
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Only the very object that was compared is a match.
    public boolean equals(@Nullable Object other) {
        return other == this || (other != null && other == match);
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(this);
    }
}
