package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.testing.Depth;
import org.junit.jupiter.api.Test;

class LauncherIT extends LauncherCase {

    @Test
    void worksThroughALinkAndIgnoresAnUnsuitableJavaHome() throws Exception {
        assertThat(run("ln -s \"$(command -v cairn)\" link; JAVA_HOME=/usr ./link --version")
                        .out())
                .isEqualTo("cairn " + System.getProperty("cairn.version") + "\n");
    }

    @Test
    void passesOnJavaOptionsAndUsesItsCache() throws Exception {
        String log = run("CAIRN_JAVA_OPTS='-Xmx32m -Xlog:class+load' cairn --version")
                .out();
        assertThat(log).contains("dev.cairn.tools.Main source: shared", "picocli.CommandLine source: shared");
        assertThat(run("CAIRN_JAVA_OPTS=-XX:+UseG1GC cairn --version").err()).isEmpty();
    }

    @Test
    void buildsWhenASourceIsNewerAndKeepsTheBuildOffStdout() throws Exception {
        // A stand-in for Maven that hands over the jar already built.
        run("""
                mkdir -p bin copy/{core-ffm,dbfile,index,tools}/src/main
                touch copy/pom.xml copy/{core-ffm,dbfile,index,tools}/pom.xml; cp "$(command -v cairn)" copy
                printf '#!/bin/sh\\necho noise; cp %s/tools/target/cairn.jar tools/target\\n' > bin/mvn; chmod +x bin/mvn
                """.formatted(CHECKOUT));
        // Recording a cache for the copy takes many seconds, and any -Xshare option rules that out.
        String launch =
                Depth.quickOrThorough("CAIRN_JAVA_OPTS=-Xshare:auto ", "") + "PATH=$PWD/bin:$PATH copy/cairn --version";
        Result first = run(launch);
        assertThat(first.out()).startsWith("cairn ").hasLineCount(1);
        assertThat(first.err()).contains("building");
        assertThat(run(launch).err()).isEmpty();
        assertThat(run(1, "touch copy/dbfile/src/main/New.java; echo 'exit 1' >> bin/mvn; " + launch)
                        .err())
                .contains("the build failed");
    }

    @Test
    void refusesAWorkingDirectoryThatHasBeenDeleted() throws Exception {
        Result result = run(1, "mkdir gone; cd gone; rmdir ../gone; cairn --version");
        assertThat(result.err()).endsWith("cairn: the working directory no longer exists: change to another\n");
    }

    @Test
    void itsOwnDescriptorIsNotTheCallers() throws Exception {
        run("mkdir t; cairn scan t; ln -s /proc/self/fd/9 link");
        assertRefused(1, "cairn export /dev/fd/9", "/dev/fd/9");
        assertRefused(1, "cairn export link", "link");
    }

    @Test
    void explainsItself() throws Exception {
        assertThat(run("cairn").out()).contains("scan", "Examples:");
        assertThat(run("cairn scan --help").out()).contains("--exclude-from", "Examples:");
        assertThat(run("cairn help list").out()).contains("--more");
        assertRefused(2, "cairn sacn", "sacn", "cairn --help");
    }
}
