package dev.cairn.tools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.FileMode;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotWriter;
import dev.cairn.testing.Depth.ThoroughOnly;
import java.nio.file.Files;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Exports a small fleet, and holds the answers of both engines to a model. */
@ThoroughOnly
class FleetIT extends ShellCase {
    private static final String ASK =
            CHECKOUT.resolve("tools/src/main/fleet/ask").toString();
    private static final LocalDate EARLIER = LocalDate.parse("2024-01-01");
    private static final String ODD_NAME = "it's; -- ${x} \\ é\n.TXT";

    /** Disks 1 and 2 have two dates, the first of 1 without digests. Disk 3 has no companion, 4 another algorithm, and 5 a pending digest. */
    private static final List<String> DISKS = List.of("007", "a/b=c %41:é+", "NULL", "sha1", "pending");

    private static final String TREES = """
            for n in 1 2 3 4 5; do
                mkdir -p t$n/a/b/c t$n/empty; cd t$n
                echo everywhere > a/common.txt; echo "only on $n" > a/b/own; ln a/b/own a/link.JPG; : > nothing
                mkdir a.old; echo shared > a/twice; ln a/twice a.old/twice; echo shared > copy-of-twice
                echo everywhere > a/b/c/again.txt; ln -s nowhere a/symlink; head -c $((n * 9000)) /dev/zero > big.iso
                echo 1 > $'caf\\xe9'; echo 2 > $'caf\\xea'; echo "odd $n" > "$(cat ../odd-name)"
                truncate -s ${n}M a/hole.img; touch -d '2020-02-29 23:59:59' a/hole.img a/common.txt
                [ "$(id -u)" != 0 ] || chown $((4000000000 + n % 2)) big.iso
                cd ..
            done
            cairn scan old1 t1; cairn scan -s old2 t2
            echo new > t1/a/new; rm -r t1/a/b/c t1/$'caf\\xe9' t2/nothing; mkdir t2/nothing; echo more >> t2/big.iso
            echo EVERYWHERE > t2/a/common.txt; touch -r t2/a/hole.img t2/a/common.txt; touch t1/big.iso
            cairn scan -s new1 t1; cairn scan -s new2 t2; cairn scan -s --no-meta new3 t3; cairn scan -s -a sha1 new4 t4
            chmod 0 t5/a/b/own; unprivileged cairn scan -s new5 t5 || [ $? = 3 ]
            """;

    /**
     * Each of these disks has a second copy of what is otherwise only on disk 1, in a directory that its update cannot
     * see, and a suspect copy of what is only on disk 2. An update keeps such a directory just as it keeps an absent disk,
     * and the test needs no right to mount. Disk "bare" had no companion before, and that of "foreign" is replaced.
     */
    private static final String DOUBTFUL_TREES = """
            for disk in kept bare foreign; do
                mkdir -p $disk/away; cp t1/a/b/own t1/a/common.txt $disk/away; cp t2/a/b/own $disk/rotten
                echo "$disk alone" > $disk/away/lost; echo "seen on $disk" > $disk/seen
                cairn scan -s $disk.ajfs $disk
            done
            cairn export --dataset fleet --disk kept kept.ajfs; cp kept.ajfs kept.old; cp kept.ajfs.meta kept.old.meta
            rm bare.ajfs.meta
            for disk in kept bare foreign; do
                touch -r $disk/rotten stamp; echo 'only on X' > $disk/rotten; touch -r stamp $disk/rotten
                chmod 0 $disk/away; unprivileged cairn update --rehash $disk.ajfs || [ $? = 3 ]; chmod 755 $disk/away
            done
            cp kept.ajfs.meta foreign.ajfs.meta
            """;

    private final FleetModel model = new FleetModel();
    private String engine;
    private String options = "";

    private void exportFleet() throws Exception {
        Files.writeString(directory.resolve("odd-name"), ODD_NAME);
        run(TREES);
        run(DOUBTFUL_TREES);
        model.add("kept", EARLIER, directory.resolve("kept.old"));
        for (int number = 1; number <= 2; number++) {
            export("old" + number, number);
            model.add(DISKS.get(number - 1), EARLIER, directory.resolve("old" + number));
        }
        run("for day in fleet/*/date=*; do mv \"$day\" \"${day%/*}/date=" + EARLIER + "\"; done");
        for (int number = 1; number <= DISKS.size(); number++) {
            model.add(DISKS.get(number - 1), export("new" + number, number), directory.resolve("new" + number));
        }
        for (String disk : List.of("kept", "bare")) {
            exportDoubtful(
                    disk, 0, path -> path.equals("rotten") ? "suspect" : path.startsWith("away/") ? "unseen" : null);
        }
        exportDoubtful("foreign", 3, _ -> "unchecked");
    }

    private void exportDoubtful(String disk, int status, Function<String, String> doubts) throws Exception {
        String file = disk + ".ajfs";
        run(status, "cairn export --dataset fleet --disk " + disk + " " + file);
        model.add(disk, dateOf(file), directory.resolve(file), doubts);
    }

    private LocalDate export(String file, int number) throws Exception {
        run("cairn export --format parquet --dataset fleet --disk '%s' %s".formatted(DISKS.get(number - 1), file));
        return dateOf(file);
    }

    private LocalDate dateOf(String file) throws Exception {
        try (Snapshot snapshot = Snapshot.open(directory.resolve(file))) {
            return LocalDate.ofInstant(snapshot.origin().created().toInstant(), ZoneOffset.UTC);
        }
    }

    private List<List<String>> ask(String question) throws Exception {
        List<List<String>> rows = new ArrayList<>();
        String script = "'%s' %s fleet %s %s 2>engine.log || { cat engine.log >&2; exit 1; }"
                .formatted(ASK, engine, question, options);
        for (String line : run(script).lines()) {
            JsonNode row = new ObjectMapper().readTree(line.getBytes(ISO_8859_1));
            rows.add(row.valueStream().map(JsonNode::asText).toList());
        }
        return rows;
    }

    private void check(String question, List<List<String>> expected) throws Exception {
        assertThat(expected).as("the model's %s", question).isNotEmpty();
        assertThat(ask(question)).as(question).containsExactlyInAnyOrderElementsOf(expected);
    }

    private void checkEveryQuestion() throws Exception {
        exportFleet();
        String digest = run("sha256sum < t1/a/common.txt").out().substring(0, 64);
        check("where name=\"$(cat odd-name)\"", model.where(ODD_NAME, null));
        check("where digest=" + digest, model.where(null, digest));
        check("space-by-disk", model.spaceByDisk());
        check("space-by-directory depth=2", model.spaceByDirectory(2));
        check("space-by-extension", model.spaceByExtension());
        check("space-by-owner", model.spaceByOwner());
        check("one-copy limit=all", model.oneCopy());
        check("many-copies copies=2", model.manyCopies(2));
        check("unknown-copies", model.unknownCopies());
        check("changes since=2024-06-01", model.changes(EARLIER));

        List<List<String>> largestFirst = model.largeAndOld(100, 30).stream()
                .sorted((a, b) -> Long.compare(Long.parseLong(b.get(2)), Long.parseLong(a.get(2))))
                .toList();
        assertThat(ask("large-and-old bytes=100 days=30 limit=4")).isEqualTo(largestFirst.subList(0, 4));
        assertThat(directory.resolve("engine.log")).content().contains("there are more rows");
    }

    @Test
    void duckDbAgreesWithTheModel() throws Exception {
        assumeInstalled("duckdb");
        engine = "duckdb";
        checkEveryQuestion();

        assertThat(ask("where name=nothing-like-it")).isEmpty();
        assertRefused(1, "cairn export --dataset fleet --disk 007 old1", "a later scan of the same day");

        Files.writeString(directory.resolve("filters.sql"), """
                SELECT count(bloom_filter_offset), count(stats_min_value) > 10
                FROM parquet_metadata('fleet/disk=sha1/*/entries.parquet');
                """);
        assertThat(ask("filters.sql")).containsExactly(List.of("1", "true"));
    }

    @Test
    void aCopyOnADiskThatWasNotMountedIsADoubt() throws Exception {
        assumeInstalled("duckdb");
        run("mkdir -p main nas/m; echo precious > main/file");
        assumeThat("unshare -rm mount -t tmpfs none nas/m");
        run("unshare -rm bash -ec 'mount -t tmpfs none nas/m; cp main/file nas/m; cairn scan -s nas.ajfs nas'");
        run(3, "cairn update nas.ajfs");
        run("cairn scan -s main.ajfs main; for d in main nas; do cairn export --dataset fleet --disk $d $d.ajfs; done");

        engine = "duckdb";
        assertThat(ask("one-copy")).containsExactly(List.of("main", "file", "9", "1"));
        assertThat(ask("unknown-copies")).containsExactly(List.of("nas", "unseen", "9", "1"));
        assertThat(ask("where name=file")).extracting(List::getLast).containsExactly("null", "unseen");
    }

    @Test
    void changesTellsNewDamageFromARepair() throws Exception {
        assumeInstalled("duckdb");
        Result changes = run("""
                put() { echo $2 > t/$1; touch -d 2020-01-01 t/$1; }
                mkdir t; put mended good; put cut whole; cairn scan -s t
                put mended evil; cairn update --rehash || [ $? = 3 ]; cairn export --dataset fleet --disk d
                mv fleet/disk=d/date=* fleet/disk=d/date=2020-01-02
                put mended good; put cut ''; cairn update --rehash || [ $? = 3 ]; cairn export --dataset fleet --disk d
                '%s' duckdb fleet changes since=2020-01-02 | grep '^{' | cut -d'"' -f4,12
                """.formatted(ASK));
        assertThat(changes.lines()).endsWith("suspect\"cut", "changed\"mended");
    }

    @Test
    void anExportThatCannotBeReachedIsNotPassedOver() throws Exception {
        run("mkdir -p fleet/disk=a/date=2024-01-0{1,2}; touch fleet/disk=a/date=2024-01-0{1,2}/entries.parquet");
        String ask = "unprivileged '" + ASK + "' duckdb fleet one-copy";
        String closed = "d=fleet/disk=a/date=2024-01-02; chmod 0 $d; trap 'chmod 755 $d' EXIT; ";
        assertThat(run(2, closed + ask).err()).contains("date=2024-01-02: cannot be read");
        assertThat(run(2, "ln -s absent fleet/disk=b; " + ask).err()).contains("disk=b: cannot be read");
    }

    @Test
    void duckDbFindsTheFolderThatWasMeant() throws Exception {
        assumeInstalled("duckdb");
        run("""
                mkdir t; echo 1 > t/a; cairn scan -s t; cairn export --dataset fleet --disk d
                mkdir -p $'caf\\xe9' decoy/fleet deep/er; ln -s ../deep/er decoy/link
                for copy in ./-e ./- ./~ $'caf\\xe9/inner' deep/fleet; do cp -r fleet "$copy"; done
                echo 'SELECT disk, path FROM entries -- takes depth' > ./-q.sql
                """);
        for (String script : List.of(
                "ask -e one-copy",
                "ask - one-copy",
                "ask '~' one-copy",
                "ask fleet -q.sql depth=2",
                "CDPATH=$PWD/decoy ask fleet one-copy",
                "cd decoy/link; ask ../fleet one-copy",
                "cd caf*; ask inner one-copy")) {
            Result answer = run("ask() { '" + ASK + "' duckdb \"$@\"; }; " + script);
            assertThat(answer.out()).as(script).contains("{\"disk\":\"d\",\"path\":\"a\"");
            assertThat(answer.err()).as(script).isEmpty();
        }
        for (String script : List.of(
                "%s duckdb caf*/inner one-copy",
                "cd caf*; %s spark inner one-copy", "TMPDIR=$(echo caf*) %s duckdb fleet one-copy")) {
            assertThat(run(2, script.formatted("'" + ASK + "'")).err())
                    .startsWith("ask: ")
                    .contains("UTF-8");
        }
    }

    @Test
    void duckDbFindsEveryDigestThroughTheBloomFilter() throws Exception {
        assumeInstalled("duckdb");
        run("mkdir t; for n in $(seq 200); do echo $n > t/$n; done; cairn scan --hash t");
        run("cairn export --format parquet db.ajfs t.parquet");
        List<String> digests = run("sha256sum t/* | cut -c-64").lines();
        assertThat(digests.stream()
                        .flatMap(hex ->
                                Pattern.compile("..").matcher(hex).results().map(MatchResult::group))
                        .distinct())
                .as("the values that the digests' bytes take")
                .hasSize(256);

        Files.write(
                directory.resolve("each.sql"),
                digests.stream()
                        .map("SELECT lower(hex(digest)) FROM 't.parquet' WHERE digest = unhex('%s');"::formatted)
                        .toList());
        assertThat(run("duckdb -noheader -list < each.sql").lines()).isEqualTo(digests);

        String probe = "SELECT bloom_filter_excludes FROM parquet_bloom_probe('t.parquet', 'digest', unhex('8080'))";
        assertThat(run("duckdb -noheader -list -c \"" + probe + "\"").lines()).containsExactly("true");
    }

    @Test
    void timesThatNoEngineReadsAreClamped() throws Exception {
        assumeInstalled("duckdb");
        try (SnapshotWriter writer = SnapshotWriter.create(directory.resolve("times"), BytePath.of("/srv"))) {
            for (String time :
                    List.of("0001-01-01T00:00:00.5Z", "1969-12-31T23:59:59.5Z", "+20000-01-01T00:00:00.5Z")) {
                writer.add(
                        BytePath.of("at " + time.replace('+', 'y')),
                        0,
                        FileMode.ofPosix(0100644),
                        OffsetDateTime.parse(time));
            }
            writer.commit();
        }
        run("cairn export --dataset fleet --disk d times");
        Files.writeString(directory.resolve("times.sql"), """
                SELECT make_timestamp(epoch_us(modified))::VARCHAR FROM 'fleet/*/*/entries.parquet' ORDER BY modified;
                """);
        engine = "duckdb";
        assertThat(ask("times.sql"))
                .containsExactly(
                        List.of("1900-01-01 00:00:00"),
                        List.of("1969-12-31 23:59:59.5"),
                        List.of("9999-12-31 00:00:00"));
    }

    @Test
    void sparkWithTwoExecutorsAgreesWithTheModel() throws Exception {
        assumeInstalled("spark-sql");
        engine = "spark";
        options =
                "-- --master 'local-cluster[2,1,1024]' --conf spark.ui.enabled=false --conf spark.sql.shuffle.partitions=4"
                        + " --conf spark.driver.host=127.0.0.1 --conf spark.scheduler.minRegisteredResourcesRatio=1"
                        + " --conf spark.cores.max=2"
                        // These runs are too short to gain from the optimizing compiler.
                        + " --driver-java-options -XX:TieredStopAtLevel=1"
                        + " --conf spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1";
        checkEveryQuestion();
    }

    @Test
    void aQuestionThatWouldMisleadIsRefused() throws Exception {
        run("mkdir -p fleet/disk=a/date=2024-01-01 empty; touch fleet/disk=a/date=2024-01-01/entries.parquet");
        run("mkdir disk=nas; cp -r fleet disk=nas");
        assertRefused(2, "cairn export --dataset hdfs:///fleet --disk a", "not a local folder");
        for (String question : List.of(
                "fleet where",
                "fleet where name=a/b",
                "fleet changes",
                "fleet changes since=2026-13-45",
                "fleet one-copy days=3",
                "empty one-copy",
                "disk=nas/fleet one-copy")) {
            assertThat(run(2, "'" + ASK + "' duckdb " + question).err()).startsWith("ask: ");
        }
    }
}
