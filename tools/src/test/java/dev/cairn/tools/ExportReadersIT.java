package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.testing.Depth.ThoroughOnly;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** Gives each export to its real reader. */
class ExportReadersIT extends ShellCase {
    /** Makes names with each byte alone, first, in the middle and last, and compares what each reader finds with them. */
    private static final String EVERY_BYTE = """
            import base64, csv, json, os, subprocess

            def shell(command):
                return subprocess.run(command, shell=True, capture_output=True)

            def export(format):
                return shell(f'cairn export --format {format} {format}')

            def path_of(entry):
                return base64.b64decode(entry['pathBase64']) if 'pathBase64' in entry else entry['path'].encode()

            def report(format, found, expected):
                print(format, len(found), set(found) ^ expected or 'same')

            values = [bytes([value]) for value in range(1, 256) if value != ord('/')]
            names = {name for b in values for name in (b, b + b'zz', b'y' + b + b'y', b'xxx' + b)} - {b'.'}
            os.mkdir(b'top\\x7f')
            for name in names:
                with open(b'top\\x7f/' + name, 'wb') as file:
                    file.write(name)
            shell('cairn scan --hash top*').check_returncode()
            for format in 'csv', 'json', 'jsonl', 'ncdu':
                export(format).check_returncode()

            rows = list(csv.reader(open('csv', encoding='latin1', newline=''), strict=True))[2:]
            report('csv', [row[-1].encode('latin1').removeprefix(b'./') for row in rows], names)
            report('json', [path_of(entry) for entry in json.load(open('json', 'rb'))['entries'][1:]], names)
            report('jsonl', [path_of(json.loads(line)) for line in open('jsonl', 'rb')][1:], names)
            echoed = json.loads(shell('ncdu -0 -f ncdu -o -').stdout.decode('latin1'))
            report('ncdu', [entry['name'].encode('latin1') for entry in echoed[3][1:]], names)

            refusal = export('hashdeep')
            for name in names:
                if b'\\n' in name or b'\\r' in name:
                    os.remove(b'top\\x7f/' + name)
            audit = shell('cd top* && hashdeep -c sha256 -a -l -r -k ../hashdeep .')
            print('hashdeep', refusal.returncode, refusal.stderr.count(b'left out'), audit.returncode)
            """;

    @Test
    @ThoroughOnly
    void everyByteInANameReachesTheReader() throws Exception {
        assumeInstalled("python3", "ncdu", "hashdeep");
        Files.writeString(directory.resolve("readers.py"), EVERY_BYTE);
        assertThat(run("python3 readers.py").lines())
                .containsExactly(
                        "csv 1015 same", "json 1015 same", "jsonl 1015 same", "ncdu 1015 same", "hashdeep 3 8 0");
    }

    @Test
    void theSnapshotOfOneFileReachesTheReader() throws Exception {
        assumeInstalled("ncdu", "hashdeep");
        assertThat(run("""
                echo text >only; cairn scan --hash only
                cairn export --format hashdeep known; hashdeep -c sha256 -a -l -k known ./only
                cairn export --format ncdu - | ncdu -0 -f - -o -
                """).out()).contains("{\"name\":\"only\",\"asize\":5");
    }

    @Test
    void ncduGetsTheOwnersThatItCanRead() throws Exception {
        assumeInstalled("ncdu");
        assumeThat("mkdir t && touch t/{a,b,c} && chown 4294967294:7 t/a && chown 1001:1002 t/b");
        assertThat(run("cairn scan t; cairn export --format ncdu - | ncdu -e -0 -f - -o -")
                        .out())
                .containsPattern("\"a\".*\"gid\":7,")
                .containsPattern("\"b\".*\"uid\":1001,\"gid\":1002,")
                .contains("\"c\"");
    }

    @Test
    @ThoroughOnly
    void aStreamIsWrittenToAndNotReplaced() throws Exception {
        Result result = run("""
                mkdir t; touch t/$'\\e[2J'; cairn scan t; cairn export plain
                cairn export /dev/stdout | cmp - plain
                { echo before; cairn export /dev/stdout; echo after; } >shared
                cmp shared <(echo before; cat plain; echo after)
                echo before >log; ln -s /dev/fd/7 link; cairn export link 7>>log; rm link
                cmp log <(echo before; cat plain)
                mkfifo fifo; timeout 60 cmp fifo plain & cairn export fifo; wait $!; test -p fifo
                cairn export /dev/null
                on_terminal 'cairn export /dev/stdout; cairn export /dev/tty >/dev/null'
                """);
        assertThat(result.lines())
                .filteredOn(line -> line.endsWith(",\\x1b[2J"))
                .hasSize(2);
        assertRefused(1, "cairn export /dev/fd/7 7<log", "/dev/fd/7: is not open for writing");
        assertRefused(1, "cairn export /dev/stdout >>db.ajfs", "is a snapshot");
    }
}
