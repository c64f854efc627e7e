package dev.cairn.tools.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Finds the command that the arguments name, parses the rest of them, runs it, and reports any failure. */
public final class CommandRunner {
    private CommandRunner() {}

    /** Returns the exit status. Commands keep their parsed arguments, so each run needs a new {@code top}. */
    public static int run(CommandGroup top, List<String> args, Console console) {
        Subcommand command = top;
        boolean verbose = false;
        try {
            List<String> rest = new ArrayList<>();
            String previous = "";
            for (String arg : args) {
                if (command instanceof CommandGroup group && group.isCommandWord(arg, previous)) {
                    command = group.member(arg);
                } else {
                    rest.add(arg);
                }
                previous = arg;
            }
            ParseResult parsed = new CommandLine(command.syntax.spec())
                    .setExpandAtFiles(false)
                    .setOverwrittenOptionsAllowed(true)
                    .parseArgs(rest.toArray(new String[0]));
            verbose = parsed.matchedOptionValue("--verbose", false);
            int status = parsed.matchedOptionValue("--help", false) ? command.printHelp(console) : command.run(console);
            console.out().flush();
            return status;
        } catch (ParameterException | UsageException misuse) {
            String name = command.syntax.spec().qualifiedName();
            console.complain(misuse.getMessage() + " (see '" + name + " --help')");
            return ExitStatus.USAGE;
        } catch (IOException | RuntimeException | InternalError | OutOfMemoryError failure) {
            return ErrorReport.failure(failure, command.statusOnClosedPipe(), verbose, console);
        }
    }
}
