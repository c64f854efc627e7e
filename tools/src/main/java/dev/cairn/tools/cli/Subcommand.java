package dev.cairn.tools.cli;

import java.io.IOException;
import picocli.CommandLine;

/** One command. It declares its arguments on {@link #syntax} as its fields are initialised. */
public abstract class Subcommand {
    protected final Syntax syntax;

    protected Subcommand(Syntax syntax) {
        this.syntax = syntax;
    }

    /** Called after parsing. Returns an {@link ExitStatus} status. */
    protected abstract int run(Console console) throws IOException;

    /**
     * The exit status if the reader of stdout closes the pipe early. A command that answers through its status, such as
     * {@code verify}, overrides this so that an unfinished run does not report success.
     */
    protected int statusOnClosedPipe() {
        return ExitStatus.DONE;
    }

    /** Picocli's model of this command and all commands below it, for help, completions and man pages. */
    public CommandLine fullModel() {
        return new CommandLine(syntax.spec());
    }

    public final int printHelp(Console console) throws IOException {
        console.out().text(fullModel().getUsageMessage(CommandLine.Help.Ansi.OFF));
        return ExitStatus.DONE;
    }
}
