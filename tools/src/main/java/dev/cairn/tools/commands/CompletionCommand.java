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
import picocli.CommandLine;

public final class CompletionCommand extends Subcommand {
    public static final List<String> SHELLS = List.of("bash", "zsh", "fish");

    private final Supplier<List<String>> shell = syntax.operands("SHELL", "1..1", name -> name, "bash, zsh or fish.");

    CompletionCommand() {
        super(new Syntax("completion", "Print a script that completes commands and flags in a shell.")
                .examples(
                        "source <(cairn completion bash)",
                        "source <(cairn completion zsh)",
                        "cairn completion fish | source"));
    }

    @Override
    protected int run(Console console) throws IOException {
        String name = shell.get().getFirst();
        if (!SHELLS.contains(name)) {
            throw new UsageException("'" + name + "' is not bash, zsh or fish");
        }
        console.out().text(script(name));
        return ExitStatus.DONE;
    }

    /** One script serves bash and zsh: under zsh it turns on the bash compatibility that it needs. */
    public static String script(String shell) {
        CommandLine model = new CairnCommand().fullModel();
        FlagValues.addFixedSets(model);
        return shell.equals("fish") ? FishCompletion.script(model, SHELLS) : AutoComplete.bash("cairn", model);
    }
}
