package dev.cairn.jmh.codec;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import com.github.f4b6a3.tsid.Tsid;
import dev.cairn.core.Crockford32;
import dev.cairn.core.IdPath;
import dev.cairn.jmh.harness.Answers;
import java.io.File;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Locale;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** Each operation encodes or decodes one ID. The sequence of IDs is too long for a branch predictor to learn. */
@State(Scope.Thread)
@OperationsPerInvocation(CodecBenchmark.COUNT)
public class CodecBenchmark {
    static final int COUNT = 1 << 17;
    private static final int SLOT_BYTES = 16;

    /** How many digits each ID has, or 0 for lengths drawn evenly from 1 to 13. */
    @Param("0")
    public int digits;

    /** Not a constant, as it would not be in a server. */
    @Param("/srv/blobs")
    public String prefix;

    private final long[] ids = new long[COUNT];
    private final byte[] digitLengths = new byte[COUNT];
    private final byte[] pathLengths = new byte[COUNT];
    private final String[] radixTexts = new String[COUNT];
    private final String[] tsidTexts = new String[COUNT];
    private final MemorySegment digitTexts = Arena.ofAuto().allocate(COUNT * SLOT_BYTES);
    private final MemorySegment pathTexts = Arena.ofAuto().allocate(COUNT * SLOT_BYTES);
    private final MemorySegment out = Arena.ofAuto().allocate(SLOT_BYTES);

    @Setup
    public void setUp() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < COUNT; i++) {
            int bits = Math.min(64, 5 * (digits == 0 ? random.nextInt(1, 14) : digits));
            do {
                ids[i] = random.nextLong() >>> -bits;
            } while (bits > 5 && ids[i] >>> ((bits - 1) / 5 * 5) == 0);
            digitLengths[i] = (byte) Crockford32.encode(ids[i], digitTexts, slot(i));
            pathLengths[i] = (byte) IdPath.encode(ids[i], pathTexts, slot(i));
            radixTexts[i] = Long.toUnsignedString(ids[i], 32);
            tsidTexts[i] = Tsid.from(ids[i]).toString();
        }
        // Check only a sample, so that the check does not shape the JIT's profile of either codec.
        for (int i = 0; i < 100; i++) {
            checkAgreement(i);
        }
    }

    private void checkAgreement(int i) {
        long id = ids[i];
        Answers.requireEqual(
                bytes(digitTexts, slot(i), digitLengths[i]), bytes(out, 0, LoopCodec.encode(id, out, 0)), "digits");
        Answers.requireEqual(
                bytes(pathTexts, slot(i), pathLengths[i]), bytes(out, 0, LoopCodec.encodePath(id, out, 0)), "paths");
        Answers.requireEqual(id, LoopCodec.decode(digitTexts, slot(i), digitLengths[i]), "decoded digits");
        Answers.requireEqual(id, LoopCodec.decodePath(pathTexts, slot(i), pathLengths[i]), "decoded paths");
        Answers.requireEqual(id, Crockford32.decode(digitTexts, slot(i), digitLengths[i]), "our own digits");
        Answers.requireEqual(id, IdPath.decode(pathTexts, slot(i), pathLengths[i]), "our own paths");
        Answers.requireEqual(IdPath.encode(prefix, id), LoopCodec.encodePath(prefix, id), "strings");
        Answers.requireEqual(IdPath.encode(prefix, id), joinParts(id), "joined strings");
        String unpadded = tsidTexts[i].toLowerCase(Locale.ROOT).substring(13 - digitLengths[i]);
        Answers.requireEqual(bytes(digitTexts, slot(i), digitLengths[i]), unpadded.getBytes(US_ASCII), "TSIDs");
    }

    private static byte[] bytes(MemorySegment text, long offset, int length) {
        return text.asSlice(offset, length).toArray(JAVA_BYTE);
    }

    private static long slot(int i) {
        return (long) i * SLOT_BYTES;
    }

    @Benchmark
    public void encodeDigits(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(Crockford32.encode(ids[i], out, 0));
        }
    }

    @Benchmark
    public void encodeDigitsByLoop(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(LoopCodec.encode(ids[i], out, 0));
        }
    }

    @Benchmark
    public void encodePath(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(IdPath.encode(ids[i], out, 0));
        }
    }

    @Benchmark
    public void encodePathByLoop(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(LoopCodec.encodePath(ids[i], out, 0));
        }
    }

    @Benchmark
    public void encodeString(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(IdPath.encode(prefix, ids[i]));
        }
    }

    @Benchmark
    public void encodeStringByLoop(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(LoopCodec.encodePath(prefix, ids[i]));
        }
    }

    @Benchmark
    public void encodeStringInParts(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(joinParts(ids[i]));
        }
    }

    /** This is how release 0.1.0 makes the string. */
    private String joinParts(long id) {
        byte[] path = new byte[IdPath.MAX_BYTES];
        int length = IdPath.encode(id, MemorySegment.ofArray(path), 0);
        String relative = new String(path, 0, length, ISO_8859_1).replace('/', File.separatorChar);
        return prefix.concat(File.separator).concat(relative);
    }

    @Benchmark
    public void encodeByJdk(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(Long.toUnsignedString(ids[i], 32));
        }
    }

    @Benchmark
    public void encodeByTsid(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(Tsid.from(ids[i]).toString());
        }
    }

    @Benchmark
    public void decodeDigits(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(Crockford32.decode(digitTexts, slot(i), digitLengths[i]));
        }
    }

    @Benchmark
    public void decodeDigitsByLoop(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(LoopCodec.decode(digitTexts, slot(i), digitLengths[i]));
        }
    }

    @Benchmark
    public void decodePath(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(IdPath.decode(pathTexts, slot(i), pathLengths[i]));
        }
    }

    @Benchmark
    public void decodePathByLoop(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(LoopCodec.decodePath(pathTexts, slot(i), pathLengths[i]));
        }
    }

    @Benchmark
    public void decodeByJdk(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(Long.parseUnsignedLong(radixTexts[i], 32));
        }
    }

    @Benchmark
    public void decodeByTsid(Blackhole sink) {
        for (int i = 0; i < COUNT; i++) {
            sink.consume(Tsid.from(tsidTexts[i]).toLong());
        }
    }
}
