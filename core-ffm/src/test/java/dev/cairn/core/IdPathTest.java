package dev.cairn.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tables hold what the Rust idpath crate computes, except that it wraps an overflow where we refuse it. */
class IdPathTest {

    @ParameterizedTest
    @CsvSource(textBlock = """
            0,                    0,             /storage/0_
            1234567,              15nm7,         /storage/m7/5n/1
            18446744073709551615, fzzzzzzzzzzzz, /storage/zz/zz/fzzzzzzzz
            18446744073709551614, fzzzzzzzzzzzy, /storage/zy/zz/fzzzzzzzz
            9223372036854775808,  8000000000000, /storage/00/00/800000000
            9223372036854775807,  7zzzzzzzzzzzz, /storage/zz/zz/7zzzzzzzz
            31,                   z,             /storage/z_
            32,                   10,            /storage/10_
            1023,                 zz,            /storage/zz_
            1024,                 100,           /storage/00/1-
            32767,                zzz,           /storage/zz/z-
            32768,                1000,          /storage/00/10~
            1048575,              zzzz,          /storage/zz/zz~
            1048576,              10000,         /storage/00/00/1
            33554431,             zzzzz,         /storage/zz/zz/z
            33554432,             100000,        /storage/00/00/10
            1073741823,           zzzzzz,        /storage/zz/zz/zz
            1073741824,           1000000,       /storage/00/00/100
            34359738367,          zzzzzzz,       /storage/zz/zz/zzz
            34359738368,          10000000,      /storage/00/00/1000
            1099511627775,        zzzzzzzz,      /storage/zz/zz/zzzz
            1099511627776,        100000000,     /storage/00/00/10000
            35184372088831,       zzzzzzzzz,     /storage/zz/zz/zzzzz
            35184372088832,       1000000000,    /storage/00/00/100000
            1125899906842623,     zzzzzzzzzz,    /storage/zz/zz/zzzzzz
            1125899906842624,     10000000000,   /storage/00/00/1000000
            36028797018963967,    zzzzzzzzzzz,   /storage/zz/zz/zzzzzzz
            36028797018963968,    100000000000,  /storage/00/00/10000000
            1152921504606846975,  zzzzzzzzzzzz,  /storage/zz/zz/zzzzzzzz
            1152921504606846976,  1000000000000, /storage/00/00/100000000
            206727,               69w7,          /storage/w7/69~
            193,                  61,            /storage/61_
            618753,               jw81,          /storage/81/jw~
            478652401464808,      dkaks5rdf8,    /storage/f8/rd/dkaks5
            5050972714379345,     4fhtmx6ja2h,   /storage/2h/ja/4fhtmx6
            1603837508278,        1enp2menp,     /storage/np/me/1enp2
            6625730803,           65es87k,       /storage/7k/s8/65e
            163,                  53,            /storage/53_
            323215006077277,      95ysdsz4ax,    /storage/ax/z4/95ysds
            386524,               bsew,          /storage/ew/bs~
            138169305120,         40nrgj10,      /storage/10/gj/40nr
            14985285094716,       dm449gk9w,     /storage/9w/gk/dm449
            187540,               5q4m,          /storage/4m/5q~
            409,                  cs,            /storage/cs_
            189761091871,         5gqa8y8z,      /storage/8z/8y/5gqa
            110488,               3bwr,          /storage/wr/3b~
            568,                  hr,            /storage/hr_
            6137,                 5zs,           /storage/zs/5-
            5849503669,           5eagnxn,       /storage/xn/gn/5ea
            11,                   b,             /storage/b_
            23,                   q,             /storage/q_
            2032806599290310,     1srtenkyve6,   /storage/e6/yv/1srtenk
            113,                  3h,            /storage/3h_
            2650058845,           2ez9c2x,       /storage/2x/9c/2ez
            12118331,             bht9v,         /storage/9v/ht/b
            77109679640243,       2645zh0knk,    /storage/nk/0k/2645zh
            19458954,             jhtwa,         /storage/wa/ht/j
            121364,               3pgm,          /storage/gm/3p~
            192775349,            5qv15n,        /storage/5n/v1/5q
            597903126621,         hctwvc2x,      /storage/2x/vc/hctw
            3618,                 3h2,           /storage/h2/3-
            2,                    2,             /storage/2_
            3328646,              35jm6,         /storage/m6/5j/3
            32956437244,          yp5pmqw,       /storage/qw/pm/yp5
            5178,                 51t,           /storage/1t/5-
            5231492893918074467,  4h6fz271ff5k3, /storage/k3/f5/4h6fz271f
            447404937668525,      cpx6a62sxd,    /storage/xd/2s/cpx6a6
            2726791396,           2h8f274,       /storage/74/f2/2h8
            """)
    void encodesAsTheCrateDoes(String decimal, String digits, String path) {
        long id = Long.parseUnsignedLong(decimal);
        assertThat(Crockford32.encode(id)).isEqualTo(digits);
        assertThat(Crockford32.decode(digits)).isEqualTo(id);
        assertThat(IdPath.encode("/storage", id)).isEqualTo(path);
        assertThat(IdPath.resolve(Path.of("/storage"), id)).isEqualTo(Path.of(path));
        assertThat(IdPath.decode(path)).isEqualTo(id);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/", "caf\u00e9\u00ff", "\u0100", "/\u5199\u771f/a", "\ud83d\ude00", "\ud83d"})
    void anyPrefixIsKeptAsItIs(String prefix) {
        assertThat(IdPath.encode(prefix, 1_234_567)).isEqualTo(prefix + "/m7/5n/1");
        assertThat(IdPath.encode(prefix, -1)).isEqualTo(prefix + "/zz/zz/fzzzzzzzz");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            '/s/M7/5N/1',              1234567
            '/s/o_',                   0
            '/s/i_',                   1
            '/s/L_',                   1
            '/s/u_',                   DECODE_FAILED
            '/s/_',                    0
            '0_',                      0
            '/s/00/00/01',             1048576
            '/s/00/1~',                1024
            '/s/00/10-',               32768
            '/s/zz/zz/gzzzzzzzz',      DECODE_FAILED
            '/s/zz/zz/zzzzzzzzzz',     DECODE_FAILED
            '/s/zz/zz/zzzzzzzzzzzzz',  INVALID_PATH
            '/s/m7/5n/1/',             INVALID_PATH
            '/s/m/5n/1',               INVALID_PATH
            '5n/1',                    INVALID_PATH
            'm7/5n/1',                 1234567
            '1-',                      INVALID_PATH
            '/s/m7/5n/1.txt',          DECODE_FAILED
            '',                        INVALID_PATH
            '/s/100_',                 1024
            """)
    void decodesAsTheCrateDoes(String path, String result) {
        if (Character.isDigit(result.charAt(0))) {
            assertThat(IdPath.decode(path)).isEqualTo(Long.parseLong(result));
        } else {
            assertThatExceptionOfType(IdPathException.class)
                    .isThrownBy(() -> IdPath.decode(path))
                    .matches(refusal -> refusal.problem().name().equals(result)
                            && refusal.path().equals(path));
        }
    }

    @Test
    void errorsSayWhatIsWrong() {
        assertThatThrownBy(() -> IdPath.decode("/s/u_")).hasMessage("cannot decode '/s/u_': 'u' is not a Base32 digit");
        assertThatThrownBy(() -> IdPath.decode("5n/1")).hasMessage("invalid ID path '5n/1': expected 3 components");
        assertThatThrownBy(() -> IdPath.decode("\u0131_")).hasMessageContaining("the byte 0xc4");
        assertThatThrownBy(() -> Crockford32.decode("g000000000000")).hasMessageContaining("64 bits");
    }

    @Test
    void tooLittleRoomIsRefusedForAnyIdBeforeAnythingIsWritten() {
        byte[] bytes = new byte[20];
        MemorySegment text = MemorySegment.ofArray(bytes);
        assertThatThrownBy(() -> IdPath.encode(0, text, 6)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> Crockford32.encode(0, text, 8)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> IdPath.encodeAll(new long[2], 0, 2, text, 0, (byte) 1))
                .isInstanceOf(IndexOutOfBoundsException.class);
        assertThat(bytes).containsOnly(0);
    }

    @Test
    void decodesAtTheVeryEndOfAMappedFile(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("paths"), "x".repeat(4096 - 8) + "/m7/5n/1");
        try (Arena arena = Arena.ofConfined();
                FileChannel channel = FileChannel.open(file)) {
            MemorySegment mapped = channel.map(FileChannel.MapMode.READ_ONLY, 0, 4096, arena);
            assertThat(IdPath.decode(mapped, 0, 4096)).isEqualTo(1234567);
        }
    }

    @Test
    void callsOnSegmentsAllocateNothing() {
        ThreadMXBean thread = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        MemorySegment text = MemorySegment.ofArray(new byte[IdPath.MAX_BYTES]);
        long least = Long.MAX_VALUE;
        // The first rounds load classes and link calls.
        for (int round = 0; round < 100; round++) {
            long before = thread.getCurrentThreadAllocatedBytes();
            for (long id = -1; id != 0; id >>>= 1) {
                IdPath.decode(text, 0, IdPath.encode(id, text, 0));
                Crockford32.decode(text, 0, Crockford32.encode(id, text, 0));
            }
            least = Math.min(least, thread.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(least).isZero();
    }
}
