package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.util.ClassUtil;
import dev.cairn.core.internal.function.Outcomes;
import java.io.IOException;
import java.nio.CharBuffer;

/**
 * Gives a reading its parser, and enough stack. Jackson recurses, and code from the JIT's first tier takes up to 4 kB
 * for each level, so text that turns out to be deep is read again on a thread with a large stack.
 */
final class Parsing {
    interface Reading<T> {
        T from(JsonParser parser) throws IOException;
    }

    private static final JsonFactory SHALLOW = limitedTo(100);
    private static final JsonFactory DEEP = limitedTo(1000);
    private static final long STACK_BYTES = 64L << 20;

    private Parsing() {}

    static <T> T run(byte[] bytes, ObjectMapper mapper, Reading<T> reading) throws IOException {
        CharBuffer text = JsonText.decode(bytes);
        try (JsonParser parser = open(SHALLOW, text, mapper)) {
            return reading.from(parser);
        } catch (IOException failure) {
            if (!(ClassUtil.getRootCause(failure) instanceof StreamConstraintsException)) {
                throw failure;
            }
        }
        Thread.Builder thread = Thread.ofPlatform().name("cairn-deep-json").stackSize(STACK_BYTES);
        return Outcomes.await(Outcomes.start(thread::start, () -> reading.from(open(DEEP, text, mapper))));
    }

    private static JsonParser open(JsonFactory factory, CharBuffer text, ObjectMapper mapper) throws IOException {
        JsonParser parser = factory.createParser(text.array(), text.position(), text.length());
        parser.setCodec(mapper);
        return new CheckedParser(parser, null);
    }

    private static JsonFactory limitedTo(int depth) {
        // The whole file is in memory, so limits on its parts would only refuse what was written.
        return JsonFactory.builder()
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(depth)
                        .maxStringLength(Integer.MAX_VALUE)
                        .maxNameLength(Integer.MAX_VALUE)
                        .maxNumberLength(Integer.MAX_VALUE)
                        .build())
                .enable(StreamReadFeature.USE_FAST_BIG_NUMBER_PARSER)
                // Keys that collide in the table of names would otherwise be refused as an attack.
                .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
                .build();
    }
}
