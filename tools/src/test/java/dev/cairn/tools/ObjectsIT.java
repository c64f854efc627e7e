package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ObjectsIT extends ShellCase {
    private static final String A = "0123456789abcdef0123456789abcd21";
    private static final String B = "ff23456789abcdef0123456789abcdef";
    private static final String FILE_OF_A = "s/objects/index.db.dir.01/" + A + ".00.0000000000000000005";

    @BeforeEach
    void put() throws Exception {
        run("echo one | cairn objects put s " + A + " --timestamp 5 --meta a=b -");
    }

    @Test
    void theNewestWins() throws Exception {
        assertRefused(0, "echo old > f; cairn objects put s " + A + " --timestamp 4 f", "at least as new");
        assertThat(run("cairn objects get s " + A).out()).isEqualTo("one\n");
        assertThat(run("cairn objects stat s " + A).out())
                .isEqualToIgnoringWhitespace("{\"timestamp\":5,\"deletion\":false,\"metahash\":\"ab40d7820d408076\","
                        + "\"metadata\":{\"a\":\"b\"},\"size\":4,\"path\":\"" + FILE_OF_A + "\"}");
        run("cairn objects put s " + B + " --shard 2 f; cairn objects delete s " + A
                + " --timestamp 5; cairn objects compact s");
        assertRefused(1, "cairn objects get s " + A, "no object");
        assertThat(run("cairn objects list s").lines()).hasSize(2).startsWith(A + "\t0\t5\ttrue\tcbf29ce484222325");
        assertThat(run("cairn objects list s --partition 65315").out())
                .startsWith(B + "\t2\t")
                .hasLineCount(1);
    }

    @Test
    void checkFindsBadContentAndSalvagesABadLog() throws Exception {
        assertThat(run(1, "echo two > " + FILE_OF_A + "; cairn objects check s").lines())
                .containsExactly("corrupt: " + FILE_OF_A);
        assertThat(run(1, "cairn objects get s " + A).out()).isEmpty();
        run("echo b | cairn objects put s " + B
                + " -; printf X | dd of=s/db/log/00000001.log bs=1 seek=60 conv=notrunc");
        assertRefused(1, "cairn objects list s", "00000001.log: damaged at offset 36");
        Result salvaged = run("cairn objects check --salvage s; cairn objects get s " + B);
        assertThat(salvaged.lines()).containsExactly("orphaned: " + FILE_OF_A, "b");
        assertThat(salvaged.err()).contains("Salvaged 1 record", "log.damaged-1");
    }

    @Test
    void badArgumentsCreateNothing() throws Exception {
        assertRefused(2, "cairn objects put new abc -", "32 hex digits");
        assertRefused(2, "cairn objects put new " + A + " --shard 256 -", "--shard");
        assertRefused(1, "cairn objects put new " + A + " nothing", "nothing: no such file");
        assertRefused(1, "cairn objects delete new " + A, "no store here");
        assertRefused(1, "cairn objects list new", "no store here");
        assertThat(directory.resolve("new")).doesNotExist();
    }

    @Test
    void benchMeasuresInAScratchStoreAndRemovesIt() throws Exception {
        assertThat(run("cairn objects bench s --seconds 1 --rate 100 --writes 100 --inline; ls s")
                        .out())
                .containsPattern("put +100 +[1-9]")
                .endsWith("db\nobjects\ntmp\n");
    }
}
