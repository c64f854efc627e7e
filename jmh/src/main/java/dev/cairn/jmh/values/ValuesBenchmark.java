package dev.cairn.jmh.values;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import dev.cairn.index.files.Bincode;
import dev.cairn.index.files.TypeOf;
import dev.cairn.jmh.harness.Answers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Turns one list of records into an array of bytes and back, as bincode and as JSON. Jackson has a reader and a writer
 * made for the type, its fast conversions of doubles, and none of the checks that FileDatabase adds.
 */
@State(Scope.Thread)
public class ValuesBenchmark {
    public enum Role {
        READER,
        WRITER,
        OWNER
    }

    public record User(long id, String name, int age, double score, boolean active, Role role, List<String> tags) {}

    private static final TypeOf<List<User>> USERS = new TypeOf<List<User>>() {};

    @Param("100000")
    public int records;

    private final List<User> users = new ArrayList<>();
    private ObjectWriter jsonWriter;
    private ObjectReader jsonReader;
    private byte[] bincode;
    private byte[] json;

    @Setup
    public void setUp() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < records; i++) {
            users.add(new User(
                    random.nextLong(1L << 40),
                    (i % 10 == 0 ? "Zoë " : "user ") + random.nextInt(1_000_000),
                    random.nextInt(100),
                    random.nextInt(100_000) / 100.0,
                    random.nextBoolean(),
                    Role.values()[random.nextInt(Role.values().length)],
                    random.ints(random.nextInt(4), 0, 1000)
                            .mapToObj(tag -> "tag" + tag)
                            .toList()));
        }
        ObjectMapper mapper = new ObjectMapper(JsonFactory.builder()
                .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .build());
        TypeReference<List<User>> type = new TypeReference<>() {};
        jsonWriter = mapper.writerFor(type);
        jsonReader = mapper.readerFor(type);
        bincode = writeBincode();
        json = writeJson();
        Answers.requireEqual(readBincode(), users, "the records from bincode");
        Answers.requireEqual(readJson(), users, "the records from JSON");
    }

    @Benchmark
    public byte[] writeBincode() throws IOException {
        return Bincode.encode(users, USERS);
    }

    @Benchmark
    public byte[] writeJson() throws IOException {
        return jsonWriter.writeValueAsBytes(users);
    }

    @Benchmark
    public List<User> readBincode() throws IOException {
        return Bincode.decode(bincode, USERS);
    }

    @Benchmark
    public List<User> readJson() throws IOException {
        return jsonReader.readValue(json);
    }
}
