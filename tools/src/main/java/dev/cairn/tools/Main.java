package dev.cairn.tools;

import dev.cairn.tools.build.StartupRehearsal;
import dev.cairn.tools.cli.CommandRunner;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.SegmentWarmUp;
import dev.cairn.tools.commands.CairnCommand;
import java.io.IOException;

/** The entry point of the {@code cairn} command. */
public final class Main {
    static {
        // Picocli would look for these by reflection on every start, and we use none of them.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*,java.nio.file.Path");
        System.setProperty("picocli.disable.closures", "true");
    }

    private Main() {}

    public static void main(String[] args) throws IOException {
        SegmentWarmUp.start();
        // The rehearsal starts here, through java -jar, so that it has the manifest's settings as a real run does.
        if (Boolean.getBoolean("cairn.rehearse")) {
            StartupRehearsal.run();
            System.exit(ExitStatus.DONE);
        }
        int status = CommandRunner.run(new CairnCommand(), RawArguments.recover(args), Console.system());
        // System.exit first searches for a logger to report the exit to, which takes a tenth of a short command's time.
        if (status != ExitStatus.DONE) {
            System.exit(status);
        }
    }
}
