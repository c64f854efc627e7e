package dev.cairn.tools.build;

import dev.cairn.tools.cli.CommandRunner;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.ScratchDirectories;
import dev.cairn.tools.cli.StreamKind;
import dev.cairn.tools.commands.CairnCommand;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Runs the commands on a scratch tree, so that the JVM can record an ahead-of-time cache for the launcher. */
public final class StartupRehearsal {
    private static final List<String> SCRIPT = List.of(
            "scan --force @plain @tree",
            "scan --force --hash -e d:^none$ @hashed @tree",
            "resume @hashed",
            "info @hashed",
            "check @hashed",
            "list @hashed",
            "list -fms @hashed",
            "update @hashed",
            "verify @hashed",
            "tree @hashed",
            "du @hashed",
            "du --by extension --since @plain --json @hashed",
            "report --since @plain @hashed @exported",
            "search @hashed -n *.txt --size +1k -t f -a 2020-01-01",
            "search @hashed -i a.*7 -m",
            "dupes @hashed",
            "dupes --tree --json @hashed",
            "diff --stats @hashed @plain",
            "diff @hashed @hashed",
            "diff @plain",
            "tosync @hashed @plain",
            "export @hashed @exported",
            "export --format json @hashed -",
            "index @hashed",
            "lookup @hashed part1",
            "search @hashed --iname *a7b*",
            "search @hashed -i directory1.*\\.txt$|a7b -t f --size +1k -a 2020-01-01",
            "search @hashed -s e3b0c442 --json",
            "search @hashed @plain --under part1 --sort size --limit 5",
            "idpath encode --prefix p 1234567",
            "idpath decode m7/5n/1",
            "objects put @store 0123456789abcdef0123456789abcdef --meta a=b @plain",
            "objects stat @store 0123456789abcdef0123456789abcdef",
            "objects list @store",
            "files list @tree");

    private StartupRehearsal() {}

    public static void run() throws IOException {
        rehearseConsole();
        Path scratch = Files.createTempDirectory("cairn-rehearsal");
        try {
            createTree(scratch.resolve("tree"));
            for (int round = 0; round < 2; round++) {
                for (String line : SCRIPT) {
                    perform(line, scratch);
                }
            }
        } finally {
            ScratchDirectories.delete(scratch);
        }
    }

    /** Loads the classes for the real streams, and for progress on a terminal, so that they get into the cache. */
    private static void rehearseConsole() {
        Console system = Console.system();
        PrintStream err = new PrintStream(OutputStream.nullOutputStream(), true, StandardCharsets.UTF_8);
        new Console(system.in(), system.out(), err, StreamKind.TERMINAL).status("Rehearsing");
    }

    /** Makes a tree large enough to reach the code that a real run does, so that the cache has those classes. */
    private static void createTree(Path tree) throws IOException {
        Random random = new Random(1);
        for (int d = 0; d < 200; d++) {
            Path directory = Files.createDirectories(tree.resolve("part" + d % 13, "directory" + d));
            for (int f = d == 0 ? 600 : random.nextInt(30); f > 0; f--) {
                byte[] content = new byte[random.nextInt(200) == 0 ? 300_000 : random.nextInt(3000)];
                Files.write(directory.resolve(Integer.toString(random.nextInt(1 << 30), 36) + ".txt"), content);
            }
        }
    }

    /** A word that starts with {@code @} names a file in the scratch directory. */
    private static void perform(String line, Path scratch) throws IOException {
        List<String> words = new ArrayList<>();
        for (String word : line.split(" ", -1)) {
            words.add(word.startsWith("@") ? scratch.resolve(word.substring(1)).toString() : word);
        }
        File sink = scratch.resolve("output").toFile();
        try (FileOutputStream out = new FileOutputStream(sink)) {
            PrintStream err = new PrintStream(OutputStream.nullOutputStream(), true, StandardCharsets.UTF_8);
            Output output = new Output(out.getChannel(), StreamKind.OTHER);
            Console console = new Console(InputStream.nullInputStream(), output, err, StreamKind.OTHER);
            if (CommandRunner.run(new CairnCommand(), words, console) != ExitStatus.DONE) {
                throw new IOException("the rehearsal failed at: " + line);
            }
        }
    }
}
