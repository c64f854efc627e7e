package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.exc.StreamReadException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.JsonMappingException;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Words a refusal. A message quotes the file, so it is kept short, and what a terminal would act on is escaped. */
final class Messages {
    private static final int MAX_QUOTED_CHARS = 60;
    private static final int MAX_PART_CHARS = 500;
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]");

    private Messages() {}

    /** Gives the line and column, a path such as {@code servers[2].port}, and the reason. */
    static IOException ofReading(Exception failure, JsonParser parser) {
        // Jackson wraps an error of syntax to add the path, and the wrapper's place is less exact.
        Throwable origin = failure.getCause() instanceof StreamReadException syntax ? syntax : failure;
        JsonLocation exact = origin instanceof JacksonException known ? known.getLocation() : null;
        // Tokens that Jackson has buffered have no place. The parser is then at the end of the object that had them.
        JsonLocation place = exact == null || exact.getLineNr() < 1 ? parser.currentTokenLocation() : exact;
        // Jackson's own message for an early end describes its settings.
        String reason = origin instanceof JsonEOFException ? "the file ends inside a value" : reasonOf(origin);
        String path = pathOf(failure);
        String where = "line " + place.getLineNr() + ", column " + place.getColumnNr();
        return new IOException(where + (path.isEmpty() ? "" : ", at " + path) + ": " + reason, failure);
    }

    static IOException ofWriting(String lead, Exception failure) {
        String path = pathOf(failure);
        return new IOException((path.isEmpty() ? "" : "at " + path + ": ") + lead + reasonOf(failure), failure);
    }

    private static String reasonOf(Throwable failure) {
        return printable(
                failure instanceof JacksonException known ? known.getOriginalMessage() : failure, MAX_PART_CHARS);
    }

    private static String pathOf(Exception failure) {
        StringBuilder path = new StringBuilder();
        if (failure instanceof JsonMappingException mapping) {
            for (JsonMappingException.Reference step : mapping.getPath()) {
                String key = step.getFieldName();
                path.append(key == null ? "[" + step.getIndex() + "]" : (path.isEmpty() ? "" : ".") + brief(key));
            }
        }
        return printable(path, MAX_PART_CHARS);
    }

    /** Refuses the parser's present token. */
    static JsonMappingException expected(String what, JsonParser parser) throws IOException {
        String found = switch (parser.currentToken()) {
            case START_OBJECT, END_OBJECT -> "an object";
            case START_ARRAY, END_ARRAY -> "an array";
            case VALUE_STRING -> quote(parser.getText());
            default -> brief(parser.getText());
        };
        return JsonMappingException.from(parser, "expected " + what + ", found " + found);
    }

    static String quote(String text) {
        return '"' + brief(text) + '"';
    }

    static String brief(Object value) {
        return printable(value, MAX_QUOTED_CHARS);
    }

    private static String printable(@Nullable Object value, int maxChars) {
        String text = String.valueOf(value);
        return UNPRINTABLE
                .matcher(text.length() > maxChars ? text.substring(0, maxChars) + "..." : text)
                .replaceAll(found -> "\\\\u%04X".formatted(found.group().codePointAt(0)));
    }
}
