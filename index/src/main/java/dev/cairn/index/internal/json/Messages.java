package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonMappingException;
import java.io.IOException;
import java.util.regex.Pattern;

/** Words a refusal. A message quotes the file, so it is kept short, and what a terminal would act on is escaped. */
final class Messages {
    private static final int MAX_PART_CHARS = 300;
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]");

    private Messages() {}

    /** Gives a lead, a path such as {@code servers[2].port}, and the reason. */
    static IOException refusal(String lead, Exception failure) {
        StringBuilder path = new StringBuilder();
        if (failure instanceof JsonMappingException mapping) {
            for (JsonMappingException.Reference step : mapping.getPath()) {
                String key = step.getFieldName();
                path.append(key == null ? "[" + step.getIndex() + "]" : (path.isEmpty() ? "" : ".") + key);
            }
        }
        String reason = failure instanceof JacksonException known ? known.getOriginalMessage() : failure.toString();
        String place = path.isEmpty() ? lead : lead + ", at " + printable(path.toString());
        return new IOException(place + ": " + printable(String.valueOf(reason)), failure);
    }

    /** Refuses the parser's present token. */
    static JsonMappingException expected(String what, JsonParser parser) throws IOException {
        String found = parser.hasToken(JsonToken.VALUE_STRING) ? '"' + parser.getText() + '"' : parser.getText();
        return JsonMappingException.from(parser, "expected " + what + ", found " + found);
    }

    static JsonMappingException badKey(String key, String reason) {
        return JsonMappingException.wrapWithPath(new JsonMappingException(null, reason), null, key);
    }

    private static String printable(String text) {
        return UNPRINTABLE
                .matcher(text.length() > MAX_PART_CHARS ? text.substring(0, MAX_PART_CHARS) + "..." : text)
                .replaceAll(found -> "\\\\u%04X".formatted(found.group().codePointAt(0)));
    }
}
