package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.guards.Release;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The server in docs/example, compiled and run with nothing but the library jars and what they need. */
class ExampleIT extends ShellCase {
    private static final String REQUESTS = """
            status() { curl -s --noproxy '*' -o /dev/null -w '%{http_code}\\n' "$@"; }
            fetch() { curl -sf --noproxy '*' "$@"; }
            status -X PUT -H 'X-Timestamp: 20' -H 'Content-Type: text/x-new' -d new "$url/objects/a"
            status -X PUT -H 'X-Timestamp: 9' -H 'Content-Type: text/x-old' -d old "$url/objects/a"
            fetch -w ' %{content_type}\\n' "$url/objects/a"
            fetch -I "$url/objects/a" | grep -i ^content-length | tr -d '\\r' | cut -d' ' -f2
            for range in 1-1 1- -2 0-99 3- 0-0,2-2; do
                curl -s --noproxy '*' -r $range -w ' %{http_code} %header{content-range}\\n' "$url/objects/a"
            done
            fetch "$url/search?*.00.*20" | grep -c ', 3, "objects/index.db.dir.'
            status -X PUT -H 'X-Timestamp: 0' "$url/objects/a"
            status -g "$url/search?%5B"
            status -X DELETE "$url/objects/a"
            status "$url/objects/a"
            """;

    /** Each is compiled first, and then run, as docs/embedding.md says. */
    @ParameterizedTest
    @ValueSource(strings = {"""
                javac -cp "$built_on" -d classes "$sources"/dev/cairn/example/*.java
                java --add-opens java.base/jdk.internal.misc=ALL-UNNAMED --enable-native-access=ALL-UNNAMED \\
                    -cp "classes:$jars" dev.cairn.example.ObjectServer disk 0 >address &
                """, """
                javac -p "$built_on" -d classes "$sources"/module-info.java "$sources"/dev/cairn/example/*.java
                java --add-opens java.base/jdk.internal.misc=org.agrona --enable-native-access=dev.cairn.core \\
                    -p "classes:$jars" -m dev.cairn.example/dev.cairn.example.ObjectServer disk 0 >address &
                """})
    void servesObjectsAndSearchesItsDisk(String start) throws Exception {
        assumeInstalled("curl");
        Result result = run("""
                PATH='%s/bin':$PATH sources='%s' built_on='%s' jars='%s'
                exec 3>errors 2>log
                %s
                trap 'kill $!; wait; grep -v "^\\s" log >&3' EXIT
                until_true 'test -s address'; url=$(cat address)
                %s
                """.formatted(
                        System.getProperty("java.home"),
                        origin().checkout().resolve("docs/example/src/main/java"),
                        origin().libraryPath(),
                        Release.current().libraryPath(),
                        start,
                        REQUESTS));
        assertThat(result.lines())
                .hasSize(15)
                .startsWith("201", "409", "new text/x-new", "3")
                .containsSequence("e 206 bytes 1-1/3", "ew 206 bytes 1-2/3", "ew 206 bytes 1-2/3")
                .containsSequence("new 206 bytes 0-2/3", " 416 bytes */3", "new 200 ")
                .endsWith("1", "400", "400", "204", "404");
        assertThat(directory.resolve("errors"))
                .content()
                .contains("must be positive")
                .doesNotContain("restricted");
    }

    /** The version that has the example's sources, and the libraries that they are compiled against. */
    Release origin() {
        return Release.current();
    }
}
