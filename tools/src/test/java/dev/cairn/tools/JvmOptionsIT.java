package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The launcher among the options and limits that a machine sets for every JVM. */
class JvmOptionsIT extends LauncherCase {
    private static final String VERSION = "cairn " + System.getProperty("cairn.version");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            G1       | JAVA_TOOL_OPTIONS="-Da='b c' '-XX:+UseG1GC'"
            Parallel | JDK_JAVA_OPTIONS='-Da=b @"my options"'
            G1       | _JAVA_OPTIONS=-XX:Flags=flags
            Parallel | JAVA_TOOL_OPTIONS='-XX:+UseConcMarkSweepGC -XX:+UseParallelGC'
            Parallel | JAVA_TOOL_OPTIONS=-XX:+UseG1GC _JAVA_OPTIONS='-XX:-UseG1GC -XX:+UseParallelGC'
            Parallel | JAVA_TOOL_OPTIONS='-XX:+AggressiveHeap -XX:MaxRAM=1g'
            Serial   | JAVA_TOOL_OPTIONS='-Xmx64m -XX:MaxRAMPercentage=75 -Dfile.encoding=UTF-8'
            """)
    void leavesOutItsCollectorForTheUsers(String collector, String environment) throws Exception {
        Result result = run("""
                printf '%%s\\n' "# It's a comment: -XX:+UseZGC" '"-XX:+UseParallelGC"' >'my options'
                echo +UseG1GC >flags
                %s CAIRN_JAVA_OPTS=-Xlog:gc::none cairn --version
                """.formatted(environment));
        assertThat(result.lines()).containsExactly("Using " + collector, VERSION);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "JAVA_TOOL_OPTIONS=-Xshare:off",
                "JDK_JAVA_OPTIONS=-XX:SharedArchiveFile=absent.jsa",
                "_JAVA_OPTIONS=-XX:DumpLoadedClassList=classes",
                "JAVA_TOOL_OPTIONS=-Xms2m",
                "JAVA_TOOL_OPTIONS=-Xmx8m",
                "CAIRN_JAVA_OPTS=-Xmx08m",
                "CAIRN_JAVA_OPTS=-Xmx8192k",
                "CAIRN_JAVA_OPTS=-Xmx8388608",
                "CAIRN_JAVA_OPTS=-XX:MaxHeapSize=8m",
                "echo -Xshare:off -Xms2m >options; CAIRN_JAVA_OPTS=@options",
                "echo -Xms2m >options; CAIRN_JAVA_OPTS=-XX:VMOptionsFile=options",
                "CAIRN_JAVA_OPTS='-Xmx64m -Xmn64m'"
            })
    void givesUpItsCacheForOptionsThatRuleItOut(String environment) throws Exception {
        assertThat(run(environment + " cairn --version").lines()).containsExactly(VERSION);
    }

    @Test
    void keepsTheJvmsMessagesOffStdout() throws Exception {
        Result refused = run(1, "CAIRN_JAVA_OPTS='-Xlog:gc+exit -Xms1g -Xmx64m' cairn --version");
        assertThat(refused.out()).isEmpty();
        assertThat(refused.err()).contains("Error occurred during initialization");

        Result logged = run("JAVA_TOOL_OPTIONS=-Xloggc:gc.log _JAVA_OPTIONS=-Xlog:gc cairn --version");
        assertThat(logged.lines()).containsExactly(VERSION);
        assertThat(logged.err()).contains("-Xloggc is deprecated");
    }

    @Test
    void keepsACrashReportOffStdout() throws Exception {
        Result crashed = run(1, """
                CAIRN_JAVA_OPTS='-XX:+UnlockDiagnosticVMOptions -XX:-CreateCoredumpOnCrash
                    -XX:AbortVMOnException=dev.cairn.tools.cli.UsageException' cairn sacn || exit 1
                """);
        assertThat(crashed.out()).isEmpty();
        assertThat(crashed.err()).contains("A fatal error has been detected");
    }

    @Test
    void leavesTheCallersDescriptorsAsTheyAre() throws Exception {
        Result result = run("""
                key=0123456789abcdef0123456789abcdef; echo stored >in
                cairn objects put store $key /dev/fd/9 9<in
                { echo before; cairn objects get store $key; echo after; } >out; cat out
                ln -s /dev/stdout link; cairn objects put other $key link >>in; cairn objects get other $key
                """);
        assertThat(result.lines()).containsExactly("before", "stored", "after", "stored");
    }

    @Test
    void fitsALimitOnAddressSpaceAndSetsNoneItself() throws Exception {
        assumeThat("[ $(ulimit -v) = unlimited ]");
        Result result = run("""
                mkdir tree; touch tree/f
                export JAVA_TOOL_OPTIONS='-XX:ActiveProcessorCount=256 -XX:MaxRAM=64g'
                (ulimit -v 1953125; cairn scan --hash db tree; cairn list db)
                CAIRN_JAVA_OPTS=-XX:+PrintCommandLineFlags cairn --version
                """);
        assertThat(result.lines()).startsWith(".", "f");
        assertThat(result.out()).contains("-XX:MaxHeapSize=" + (16L << 30)).doesNotContain("CompressedClassSpaceSize");
    }
}
