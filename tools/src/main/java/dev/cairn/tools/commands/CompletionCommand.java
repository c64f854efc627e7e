package dev.cairn.tools.commands;

import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.UsageException;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import picocli.AutoComplete;

public final class CompletionCommand extends Subcommand {
    private final Supplier<List<String>> shell = syntax.operands("SHELL", "1..1", name -> name, "bash or zsh.");

    CompletionCommand() {
        super(new Syntax("completion", "Print a script that completes commands and flags in a shell.")
                .examples("source <(cairn completion bash)", "source <(cairn completion zsh)"));
    }

    @Override
    protected int run(Console console) throws IOException {
        String name = shell.get().getFirst();
        if (!name.equals("bash") && !name.equals("zsh")) {
            throw new UsageException("'" + name + "' is not bash or zsh");
        }
        console.out().text(script());
        return ExitStatus.DONE;
    }

    /** The one script serves both shells: under zsh it turns on the bash compatibility that it needs. */
    public static String script() {
        return AutoComplete.bash("cairn", new CairnCommand().fullModel());
    }
}
