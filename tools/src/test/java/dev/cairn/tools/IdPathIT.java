package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.testing.Depth.ThoroughOnly;
import org.junit.jupiter.api.Test;

class IdPathIT extends ShellCase {

    @Test
    void convertsArguments() throws Exception {
        assertThat(run("cairn idpath encode --prefix /storage 0 18446744073709551615")
                        .lines())
                .containsExactly("/storage/0_", "/storage/zz/zz/fzzzzzzzz");
        assertThat(run("cairn idpath decode /s/M7/5N/1 zz/zz/fzzzzzzzz").lines())
                .containsExactly("1234567", "18446744073709551615");
    }

    @Test
    @ThoroughOnly
    void readsLinesAsPeopleSaveThem() throws Exception {
        assertThat(run("printf '1024 \\r\\n\\r\\n31' | iconv -t UTF-16 | cairn idpath encode")
                        .lines())
                .containsExactly("00/1-", "z_");
        run("seq 0 50000 > ids; cairn idpath encode --prefix p < ids | cairn idpath decode | cmp - ids");
    }

    @Test
    void namesEachBadLineAndGoesOn() throws Exception {
        Result encode = run(1, "printf -- '1\\n\\n-1\\n18446744073709551616\\n\\033[2J\\n2\\n' | cairn idpath encode");
        assertThat(encode.lines()).containsExactly("1_", "2_");
        assertThat(encode.err())
                .contains("line 3: '-1'", "line 4: ", "line 5: '\\x1b[2J'")
                .hasLineCount(3);

        Result decode = run(1, "cairn idpath decode u_ 1_ 5n/1");
        assertThat(decode.lines()).containsExactly("1");
        assertThat(decode.err()).contains("argument 1: cannot decode 'u_'", "argument 3: invalid ID path '5n/1'");
    }

    @Test
    void answersEachLineAtOnce() throws Exception {
        assertThat(run("""
                coproc cairn idpath encode
                printf '31\\r\\n' >&"${COPROC[1]}"; read -r -t 60 answer <&"${COPROC[0]}"; echo "$answer"
                """).out()).isEqualTo("z_\n");
    }
}
