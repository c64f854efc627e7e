package dev.cairn.tools;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The entry point: it finds the command that the arguments name, parses the rest, and runs it. */
public final class Main {
    static {
        // Picocli would look for these by reflection on every start, and we use none of them.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*,java.nio.file.Path");
        System.setProperty("picocli.disable.closures", "true");
    }

    private Main() {}

    public static void main(String[] args) throws IOException {
        // Entered this way so that the rehearsal has the manifest's settings, as a real run does.
        if (Boolean.getBoolean("cairn.rehearse")) {
            Rehearsal.run();
            System.exit(Exit.DONE);
        }
        System.exit(run(RawArguments.recover(args), Console.system()));
    }

    static int run(List<String> args, Console console) {
        Subcommand command = new CairnCommand();
        boolean verbose = false;
        try {
            List<String> rest = new ArrayList<>();
            for (String arg : args) {
                // A group has only flags, so its first other word is a command.
                if (command instanceof CommandGroup group && !arg.startsWith("-")) {
                    command = group.member(arg);
                } else {
                    rest.add(arg);
                }
            }
            ParseResult parsed = new CommandLine(command.syntax.spec())
                    .setExpandAtFiles(false)
                    .setOverwrittenOptionsAllowed(true)
                    .setAllowOptionsAsOptionParameters(true)
                    .parseArgs(rest.toArray(new String[0]));
            verbose = parsed.hasMatchedOption("--verbose");
            int status = parsed.isUsageHelpRequested() ? command.printHelp(console) : command.run(console);
            console.out().flush();
            return status;
        } catch (ParameterException | UsageException misuse) {
            return ErrorReport.usage(command.syntax.spec().qualifiedName(), misuse, console);
        } catch (IOException | RuntimeException | InternalError | OutOfMemoryError failure) {
            return ErrorReport.failure(failure, command.statusOnClosedPipe(), verbose, console);
        }
    }
}
