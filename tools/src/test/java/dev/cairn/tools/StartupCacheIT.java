package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.testing.Depth.ThoroughOnly;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * The life of an installed launcher's cache. A recording takes seconds, so the JDK here hands over the checkout's cache
 * instead. It starts the real JVM where {@code REAL} is set, and otherwise prints whether it was given a cache.
 */
class StartupCacheIT extends LauncherCase {
    private static final String JAVA = """
            #!/bin/bash
            for option; do
                case $option in
                -XX:AOTCacheOutput=*)
                    echo >>"$TOP/recordings"
                    if [ -n "$REAL" ]; then cp "$TOP/recorded" "${option#*=}"; else seq 1000 >"${option#*=}"; fi
                    eval "$WHILE_RECORDING"
                    exit ;;
                -XX:AOTCache=*) given=cached ;;
                -Dcairn.stdout=*) results=${option#*=} ;;
                esac
            done
            [ -z "$REAL" ] || exec "$(cat "$TOP/real-jdk")/bin/java" "$@"
            echo "${given:-uncached}" >&"${results:-1}"
            """;

    private static final String PRELUDE = """
            unset XDG_CACHE_HOME CAIRN_CACHE_DIR
            export TOP=$PWD JAVA_HOME=$PWD/jdk HOME=$PWD/home PATH=$PWD/app/bin:$PATH
            cache() { find home -name '*.aot'; }
            launch() { echo "$("$@" cairn --version) $(grep -c ^ recordings)"; }
            """;

    @BeforeEach
    void install() throws Exception {
        Files.writeString(directory.resolve("real-jdk"), System.getProperty("java.home"));
        Files.writeString(Files.createDirectories(directory.resolve("jdk/bin")).resolve("java"), JAVA);
        run("""
                mkdir -p app/{bin,lib} home; chmod +x jdk/bin/java; cp "$(cat real-jdk)/release" jdk; touch recordings
                cp "$(command -v cairn)" app/bin; echo first >app/lib/cairn-1.jar
                """);
    }

    private Result runInstalled(String script) throws Exception {
        Result result = run(PRELUDE + script);
        assertThat(result.err()).isEmpty();
        return result;
    }

    @Test
    void holdsNoMachineCode() throws Exception {
        assertThat(
                        run("CAIRN_JAVA_OPTS='-XX:+AOTAdapterCaching -Xlog:aot+codecache+init=debug,class+load' cairn --version")
                                .out())
                .contains("dev.cairn.tools.Main source: shared")
                .doesNotContainPattern("Adapters: +total=[1-9]");
    }

    @Test
    @ThoroughOnly
    void aRealJvmNeverMeetsADamagedCache() throws Exception {
        run("""
                JAVA_HOME=$(cat real-jdk) CAIRN_JAVA_OPTS=-XX:+PrintCommandLineFlags cairn --version >flags
                ln -s "$(sed -n 's/.*-XX:AOTCache=\\(.*\\.aot\\) .*/\\1/p' flags)" recorded
                ln -sf '%s/tools/target/cairn.jar' app/lib/cairn-1.jar
                """.formatted(CHECKOUT));
        Result result = runInstalled("""
                export REAL=1; cairn --version >/dev/null
                dd if=/dev/zero of="$(cache)" bs=1M seek=1 count=16 conv=notrunc status=none
                CAIRN_JAVA_OPTS=-Xlog:class+load cairn --version | grep -c 'tools.Main source: shared'
                cmp recorded "$(cache)"; rm recorded app/lib/*
                """);
        assertThat(result.lines()).containsExactly("1");
    }

    @Test
    void isRenewedAfterAnyDamage() throws Exception {
        Result result = runInstalled("""
                launch; launch
                touch -r "$(cache)" time; sed -i s/^998/999/ "$(cache)"; touch -r time "$(cache)"; launch
                truncate -s -1 "$(cache)"; launch
                : >"$(cache)"; launch
                : >"$(cache).seal"; launch
                launch
                """);
        assertThat(result.lines())
                .containsExactly("cached 1", "cached 1", "cached 2", "cached 3", "cached 4", "cached 5", "cached 5");
    }

    @Test
    void isRenewedOnceForAnotherJarOrJdk() throws Exception {
        Result result = runInstalled("""
                jar=app/lib/cairn-1.jar; launch
                touch -r $jar time; echo other >$jar; touch -r time $jar; launch
                touch -d 2001-01-01 $jar; launch
                touch -d 2099-01-01 $jar; launch; launch
                echo 'REBUILT="yes"' >>jdk/release; launch; launch
                """);
        assertThat(result.lines())
                .containsExactly("cached 1", "cached 2", "cached 3", "cached 4", "cached 4", "cached 5", "cached 5");
    }

    @Test
    void aFailedRecordingIsRetriedButNotOnEveryRun() throws Exception {
        Result result = runInstalled("""
                for _ in 1 2 3; do WHILE_RECORDING=false launch; done
                find home -name '*.failed' -exec touch -d '2 hours ago' {} +; touch -d '3 hours ago' app/lib/*
                launch
                """);
        assertThat(result.lines()).containsExactly("uncached 1", "uncached 1", "uncached 1", "cached 2");
    }

    @Test
    void aKilledRecordingLeavesNothingThatLasts() throws Exception {
        Result result = runInstalled("""
                { WHILE_RECORDING='kill -KILL 0' setsid -w cairn --version || true; } 2>/dev/null
                find home -name '*.new-*' | wc -l; launch; find home -name '*.new-*' | wc -l
                """);
        assertThat(result.lines()).containsExactly("1", "cached 2", "0");
    }

    @Test
    void isNotRecordedWhileADirectoryIsInItsPlace() throws Exception {
        Result result = runInstalled("""
                launch; name=$(cache); rm "$name"*
                for obstacle in "$name" "$name.seal"; do mkdir "$obstacle"; launch; rmdir "$obstacle"; done
                launch
                """);
        assertThat(result.lines()).containsExactly("cached 1", "uncached 1", "uncached 1", "cached 2");
    }

    @Test
    void reachesTheJvmUnderANameWithoutAColon() throws Exception {
        Result result = runInstalled("""
                export CAIRN_CACHE_DIR=c:d
                sed -i '1a [[ $* != *AOTCache*=*/c:d/*.aot* ]] || exit 1' jdk/bin/java
                cairn --version; cairn --version 8</dev/null
                """);
        assertThat(result.lines()).containsExactly("cached", "uncached");
    }

    @Test
    void twoFirstRunsRecordOnce() throws Exception {
        assumeThat("command -v flock");
        Result result = runInstalled("WHILE_RECORDING='sleep 0.2' launch & WHILE_RECORDING='sleep 0.2' launch; wait");
        assertThat(result.lines()).containsExactly("cached 1", "cached 1");
    }

    @Test
    void isSyncedBeforeItGetsItsName() throws Exception {
        assumeStraceWorks();
        Result result = runInstalled("""
                strace -fqqy -o calls -e trace=fsync,/^rename cairn --version >/dev/null
                grep -E 'aot.new-[0-9]+[>"]' calls | grep -oE '(fsync|rename)[a-z0-9]*\\(' | cut -c1-5
                """);
        assertThat(result.lines()).containsExactly("fsync", "renam");
    }

    @Test
    void isNotRecordedWhereItCannotBe() throws Exception {
        Result result = runInstalled("""
                launch env -u HOME
                for place in '' relative / //. /nonexistent; do launch env HOME=$place XDG_CACHE_HOME=$place; done
                launch env CAIRN_CACHE_DIR=
                (ulimit -v 1953125; launch)
                chmod a-w home; launch unprivileged; chmod u+w home
                [ ! -e relative ]; launch env XDG_CACHE_HOME=relative; [ -f "$(cache)" ]
                """);
        assertThat(result.lines().subList(0, 9)).containsOnly("uncached 0");
        assertThat(result.lines()).hasSize(10).endsWith("cached 1");
    }

    @Test
    void isNotRecordedInADirectoryThatHasBecomeReadOnly() throws Exception {
        Result result = runInstalled("""
                launch; name=$(cache); rm "$name"*; chmod a-w "${name%/*}"
                launch unprivileged; chmod u+w "${name%/*}"
                """);
        assertThat(result.lines()).containsExactly("cached 1", "uncached 1");
    }

    @Test
    void isRecordedWithARelativeJavaHome() throws Exception {
        assertThat(runInstalled("launch env JAVA_HOME=jdk").lines()).containsExactly("cached 1");
    }

    @Test
    void needsCksumButNotDf() throws Exception {
        Result result = runInstalled("""
                mkdir few; for tool in find mkdir mv rm sed seq sync touch; do ln -s "$(command -v $tool)" few; done
                launch env PATH="$PWD/app/bin:$PWD/few"
                ln -s "$(command -v cksum)" few; launch env PATH="$PWD/app/bin:$PWD/few"
                """);
        assertThat(result.lines()).containsExactly("uncached 0", "cached 1");
    }

    @Test
    void waitsForRoomOnAFullDisk() throws Exception {
        assumeThat("unshare -rm mount -t tmpfs none home");
        Result result = runInstalled("""
                unshare -rm sh -ec 'mount -t tmpfs -o size=1m none home; cairn; mount -o remount,size=99m home; cairn'
                grep -c ^ recordings
                """);
        assertThat(result.lines()).containsExactly("uncached", "cached", "1");
    }

    @Test
    void anotherUsersIsNeitherUsedNorReplaced() throws Exception {
        assumeThat("touch probe && chown 12345 probe");
        Result result = runInstalled("launch; chown -R 12345 home; launch; rm -r home/.cache; launch; ls -A home");
        assertThat(result.lines()).containsExactly("cached 1", "uncached 1", "uncached 1");
    }
}
