package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonMappingException;
import java.io.IOException;

/** A refusal by one of our own checks, whose message is already in plain words. */
public final class Misfit extends JsonMappingException {
    private static final long serialVersionUID = 1;

    /** Refuses the parser's present token. */
    public Misfit(JsonParser parser, String cause) {
        this(parser, cause, parser.currentTokenLocation());
    }

    Misfit(JsonParser parser, String cause, JsonLocation place) {
        super(parser, cause, place);
    }

    static Misfit expected(String what, JsonParser parser) throws IOException {
        return new Misfit(parser, "expected " + what + ", found " + Complaints.describeToken(parser));
    }
}
