package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.Metadata;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.testing.Depth.ThoroughOnly;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ObjectsIT extends ShellCase {
    private static final String A = "0123456789abcdef0123456789abcd21";
    private static final String B = "ff23456789abcdef0123456789abcdef";
    private static final String FILE_OF_A = "s/objects/index.db.dir.01/" + A + ".00.0000000000000000005";

    @BeforeEach
    void put() throws Exception {
        run("echo one | cairn objects put s " + A + " --timestamp 5 --meta a=b -");
    }

    @Test
    void aClosedDescriptorIsNoContent() throws Exception {
        assertRefused(1, "cairn objects put s " + A + " - <&-", "Bad file descriptor");
        assertRefused(1, "cairn objects put s " + A + " /dev/stdin <&-", "not open");
        assertRefused(1, "cairn objects put s " + A + " /dev/fd/3 3<&-", "not open");
        assertThat(run("cairn objects get s " + A + " 2>&-").out()).isEqualTo("one\n");
    }

    @Test
    void orphansAreRemovedThoughNobodyReadsTheirNames() throws Exception {
        run("seq -f '" + FILE_OF_A.substring(0, FILE_OF_A.length() - 5) + "%g' 10000 12000 | xargs touch");
        run("without_reader cairn objects check --remove-orphans s");
        assertThat(run("find s/objects -type f -name '" + A + "*'").lines()).containsExactly(FILE_OF_A);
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
    void contentInADirectoryThatCannotBeEnteredIsNotCalledCorrupt() throws Exception {
        Result check = run(
                1,
                "d=$(dirname " + FILE_OF_A
                        + "); chmod 0 $d; trap 'chmod 700 $d' EXIT; unprivileged cairn objects check s");
        assertThat(check.lines()).containsExactly("unreadable: " + FILE_OF_A);
    }

    @Test
    void checkFindsBadContentAndSalvagesABadLog() throws Exception {
        assertThat(run(1, "echo two > " + FILE_OF_A + "; cairn objects check s").lines())
                .containsExactly("corrupt: " + FILE_OF_A);
        Result corrupt = run(1, "cairn objects get s " + A);
        assertThat(corrupt.out()).isEmpty();
        assertThat(corrupt.err())
                .containsPattern("expected 4 bytes with the CRC-32C (\\w+), found 4 bytes with the CRC-32C (?!\\1)");
        run("echo b | cairn objects put s " + B
                + " -; printf X | dd of=s/db/log/00000001.log bs=1 seek=60 conv=notrunc");
        assertRefused(1, "cairn objects stat s " + A, "00000001.log: damaged at offset 36", A + ".00 is lost");
        Result listed = run(3, "cairn objects list s");
        assertThat(listed.out()).startsWith(B).hasLineCount(1);
        assertThat(listed.err()).contains(A + ".00: not listed");
        assertThat(run(1, "cairn objects check s").lines())
                .containsExactly("corrupt: s/db/log/00000001.log (the record of " + A + ".00)");
        assertThat(run(1, "cairn objects stats s").out()).contains("\"healthy\" : false", "\"damagedKeys\" : 1");

        Result salvaged = run("cairn objects check --salvage s; cairn objects get s " + B);
        assertThat(salvaged.lines()).containsExactly("rolled back: " + A + ".00", "orphaned: " + FILE_OF_A, "b");
        assertThat(salvaged.err()).contains("Salvaged 1 record", "log.damaged-1");
        assertRefused(2, "cairn objects check --salvage --remove-orphans s", "only copy");
        assertThat(run("cairn objects check --remove-orphans s").lines()).containsExactly("removed: " + FILE_OF_A);
        assertThat(directory.resolve(FILE_OF_A)).doesNotExist();
    }

    @Test
    @ThoroughOnly
    void aCheckpointHidesNoDamageFromCheckAndBlocksNoSalvage() throws Exception {
        try (IndexDb db = IndexDb.open(directory.resolve("s"))) {
            db.delete(ObjectKey.of(A, 0), Long.MAX_VALUE, Metadata.EMPTY);
            db.checkpoint();
        }
        // The first record is dead now. It is damaged with its label, before what the checkpoint's fingerprint covers.
        try (IndexDb db = IndexDb.open(directory.resolve("s"))) {
            db.delete(ObjectKey.of(B, 0), 1, Metadata.of(Map.of("padding", "x".repeat(20_000))));
            db.checkpoint();
        }
        run("printf X | dd of=s/db/log/00000001.log bs=1 seek=60 conv=notrunc; rm s/db/log/*.keys; cp -a s both");
        run("cairn objects stats --quick s");
        assertThat(run(1, "cairn objects stats s").out())
                .containsPattern("\"unreplayableDamage\" : \".*00000001.log: damaged");
        assertThat(run(1, "cairn objects check s").err()).contains("only by its checkpoint");
        assertThat(run("cairn objects check --salvage s; rm s/db/log/checkpoint; cairn objects list s")
                        .lines())
                .hasSize(2);

        run("printf X | dd of=both/db/log/checkpoint bs=1 seek=200 conv=notrunc");
        assertThat(run("cairn objects check --salvage both").err()).contains("Salvaged", "2 tombstones");
    }

    @Test
    @ThoroughOnly
    void syncFillsAStoreRepairsItAndSpreadsNoDamage() throws Exception {
        String copyOfA = FILE_OF_A.replaceFirst("s", "t");
        assertThat(run("cairn objects sync s t").err()).contains("1 of 1 partition differed; 1 updated");
        assertThat(run("echo two > " + copyOfA + "; cairn objects sync s t").err())
                .contains("0 of 1 partition");
        Result repaired = run("cairn objects sync --verify s t; cairn objects get t " + A);
        assertThat(repaired.err()).contains("1 repaired");
        assertThat(repaired.out()).isEqualTo("one\n");

        assertThat(run(1, "echo two > " + FILE_OF_A + "; cairn objects sync s u")
                        .err())
                .contains(A + ".00: not synced: " + FILE_OF_A + ": corrupt");
        assertThat(run("cairn objects list u").out()).isEmpty();
        assertRefused(2, "cairn objects sync s ./s/", "same directory");
    }

    @Test
    void knownDamageStaysUntilASyncRepairsIt() throws Exception {
        run("cp -a s replica; echo two > " + FILE_OF_A);
        run(1, "cairn objects check --remove-orphans s");
        assertThat(run(1, "cairn objects check --salvage s").err()).doesNotContain("Salvaged");
        assertThat(run(1, "cairn objects stats s").out()).contains("\"damagedKeys\" : 1");
        assertThat(run("cairn objects sync replica s; cairn objects check s").err())
                .contains("1 repaired, 0 not synced, 0 still damaged");
    }

    @ParameterizedTest
    @ValueSource(strings = {"log/*", "options*"})
    void aStoreThatIsBeyondSalvageSaysWhatToDo(String lost) throws Exception {
        assertRefused(1, "rm s/db/" + lost + "; cairn objects check s", "the file is missing", "check --salvage");
        assertThat(run(1, "cairn objects check --salvage s").err().lines())
                .satisfiesExactly(
                        damage -> assertThat(damage).contains("the file is missing"),
                        advice -> assertThat(advice).contains("restore a backup"));
        assertThat(directory.resolve(FILE_OF_A)).exists();
    }

    @Test
    void aStoreWithAnotherFilePathIsReachedThroughALink() throws Exception {
        run("mv s/objects content");
        assertRefused(1, "cairn objects check s", "s/objects: ", "another filePath, make this a link");
        assertThat(run("ln -s ../content s/objects; cairn objects check s").err())
                .contains("1 object, 0 tombstones; 0 corrupt or missing, 0 orphaned");
    }

    @Test
    void aStoreThatIsOpenOrUnwritableCanBeReadAndBackedUp() throws Exception {
        try (IndexDb db = IndexDb.open(directory.resolve("s"))) {
            db.delete(ObjectKey.of(B, 0), 1, Metadata.EMPTY);
            assertRefused(1, "cairn objects delete s " + A, "locked");
            assertThat(run("cairn objects backup s copy").err()).contains("2 items; 1 file linked, 0 copied");
            assertThat(run("cairn objects stats s").out()).contains("\"healthy\" : true", "\"tombstones\" : 1");
        }
        assertRefused(1, "cairn objects backup s copy", "copy: directory not empty");
        Result readOnly = run("chmod -R a-w copy; trap 'chmod -R u+w copy' EXIT; unprivileged cairn objects get copy "
                + A + "; unprivileged cairn objects check copy");
        assertThat(readOnly.out()).isEqualTo("one\n");
    }

    @Test
    void badArgumentsCreateNothing() throws Exception {
        assertRefused(2, "cairn objects put new abc -", "32 hex digits");
        assertRefused(2, "cairn objects put new " + A + " --shard 256 -", "--shard");
        assertRefused(1, "cairn objects put new " + A + " nothing", "nothing: no such file");
        assertRefused(1, "cairn objects delete new " + A, "no store here");
        assertRefused(1, "cairn objects list new", "no store here");
        assertRefused(1, "cairn objects sync absent new", "no store here");
        assertRefused(1, "cairn objects backup absent new", "no store here");
        assertThat(directory.resolve("new")).doesNotExist();
    }

    @Test
    @ThoroughOnly
    void benchMeasuresInAScratchStoreAndRemovesIt() throws Exception {
        assertThat(run("cairn objects bench s --seconds 1 --rate 100 --writes 100 --inline; ls s")
                        .out())
                .containsPattern("put +100 +[1-9]")
                .endsWith("db\nobjects\ntmp\n");
    }
}
