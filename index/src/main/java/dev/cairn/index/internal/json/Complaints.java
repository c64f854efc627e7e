package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.exc.StreamReadException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.ValueInstantiationException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Says where JSON was refused and why, to someone who has the file but does not know Jackson. */
final class Complaints {
    private static final int MAX_QUOTED_CHARS = 60;
    private static final int MAX_PATH_CHARS = 200;

    /** Advice about settings that the caller cannot reach, and descriptions of the source. */
    private static final Pattern JACKSON_ADVICE =
            Pattern.compile("(?s)(: enable `| \\(consider enabling| \\([^(]*\\[Source:|, from `Stream).*");

    /** What comes before the reason why a string is not a value of some type. */
    private static final Pattern JACKSON_PREAMBLE =
            Pattern.compile("(?s)^Cannot deserialize .*?\": (Failed to deserialize \\S+ \\(\\S+\\) )?");

    private Complaints() {}

    static JsonException at(int line, int column, String path, String cause, @Nullable Throwable failure) {
        String place = "line " + line + ", column " + column + (path.isEmpty() ? "" : ", at " + path);
        return new JsonException(place + ": " + cause, failure);
    }

    /** The parser is still where the failure left it. */
    static JsonException of(Throwable failure, JsonParser parser) {
        Throwable found = failure.getCause() instanceof StreamReadException syntax ? syntax : failure;
        JsonLocation exact = found instanceof Misfit || found instanceof StreamReadException
                ? ((JsonProcessingException) found).getLocation()
                : null;
        // Tokens that Jackson has put aside have no place. The parser is then at the end of the object that had them.
        boolean wasPutAside = exact != null && exact.getLineNr() < 1;
        JsonLocation place = exact == null || wasPutAside ? parser.currentTokenLocation() : exact;
        String path = wasPutAside ? tidyPath(stepsTo(failure)) : path(parser);
        return at(place.getLineNr(), place.getColumnNr(), path, cause(found, parser), failure);
    }

    static String cause(Throwable failure, JsonParser parser) {
        return switch (failure) {
            case JsonEOFException _ -> "the file ends inside a value";
            case StreamReadException syntax when cause(syntax).contains("ALLOW_COMMENTS") -> "JSON has no comments";
            case ValueInstantiationException refused
            when refused.getCause() != null ->
                refused.getType().getRawClass().getSimpleName() + " refuses these values: " + refused.getCause();
            case InvalidDefinitionException unusable
            when unusable.getType() != null ->
                unusable.getType().getRawClass().getTypeName() + " cannot be read from JSON: " + cause(failure);
            case MismatchedInputException mismatch
            when mismatch.getTargetType() != null && isOfWrongKind(mismatch) ->
                "expected " + describeType(mismatch.getTargetType()) + ", found " + describeTokenOrNot(parser);
            case InvalidFormatException bad
            when bad.getTargetType() != null ->
                "expected " + describeType(bad.getTargetType()) + ", found " + quote(String.valueOf(bad.getValue()))
                        + ": " + JACKSON_PREAMBLE.matcher(cause(bad)).replaceFirst("");
            default -> cause(failure);
        };
    }

    static String cause(Throwable failure) {
        if (DeepStack.isOverflow(failure)) {
            return "it is nested too deep, or holds itself";
        }
        if (failure.getCause() instanceof StreamConstraintsException limit) {
            return cause(limit);
        }
        if (failure instanceof JsonProcessingException known) {
            String message = String.valueOf(known.getOriginalMessage());
            return failure instanceof Misfit
                    ? message
                    : JACKSON_ADVICE.matcher(message).replaceFirst(message.contains(", from `Stream") ? ")" : "");
        }
        return failure.toString();
    }

    /** Other mismatches, such as a missing required key, an unknown constant or a bad date, say more than we could. */
    private static boolean isOfWrongKind(MismatchedInputException mismatch) {
        String message = String.valueOf(mismatch.getOriginalMessage());
        return message.startsWith("Cannot coerce")
                || (!(mismatch instanceof InvalidFormatException)
                        && (message.startsWith("Cannot deserialize") || message.startsWith("Cannot construct")));
    }

    private static String describeType(Class<?> type) {
        if (type.isArray() || Collection.class.isAssignableFrom(type)) {
            return "an array";
        }
        if (Map.class.isAssignableFrom(type)) {
            return "an object";
        }
        return (type.isRecord() ? "an object for " : "a value of ") + type.getSimpleName();
    }

    private static String describeTokenOrNot(JsonParser parser) {
        try {
            return describeToken(parser);
        } catch (IOException unfinished) {
            return "a malformed string";
        }
    }

    static String describeToken(JsonParser parser) throws IOException {
        JsonToken token = parser.currentToken();
        return switch (token) {
            case null -> "the end of the file";
            case START_OBJECT, FIELD_NAME, END_OBJECT -> "an object";
            case START_ARRAY, END_ARRAY -> "an array";
            case VALUE_STRING -> quote(parser.getText());
            default -> brief(parser.getText());
        };
    }

    static String quote(String text) {
        return '"' + brief(text) + '"';
    }

    static String brief(String text) {
        return text.length() > MAX_QUOTED_CHARS ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text;
    }

    /** The path of the present value, such as {@code servers[2].port}. That of the whole value is empty. */
    static String path(JsonParser parser) {
        Deque<String> steps = new ArrayDeque<>();
        for (JsonStreamContext level = parser.getParsingContext(); level != null; level = level.getParent()) {
            if (level.inArray() && level.hasCurrentIndex()) {
                steps.push("[" + level.getCurrentIndex() + "]");
            } else if (level.inObject() && level.hasCurrentName()) {
                steps.push("." + brief(level.getCurrentName()));
            }
        }
        return tidyPath(String.join("", steps));
    }

    /** The steps that Jackson noted on its way out of a failure. */
    static String stepsTo(Throwable failure) {
        StringBuilder steps = new StringBuilder();
        if (failure instanceof JsonMappingException mapping) {
            for (JsonMappingException.Reference step : mapping.getPath()) {
                steps.append(step.getFieldName() == null ? "[" + step.getIndex() + "]" : "." + step.getFieldName());
            }
        }
        return steps.toString();
    }

    static String tidyPath(String steps) {
        if (steps.length() > MAX_PATH_CHARS) {
            return steps.substring(0, MAX_PATH_CHARS).replaceFirst("^\\.", "") + "...";
        }
        return steps.startsWith(".") ? steps.substring(1) : steps;
    }
}
