package dev.cairn.tools.commands;

import dev.cairn.tools.cli.CommandGroup;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.UsageException;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;

final class HelpCommand extends Subcommand {
    private final Supplier<List<String>> names =
            syntax.operands("[COMMAND...]", "0..*", name -> name, "The command to explain.");

    HelpCommand() {
        super(new Syntax("help", "Show the help of a command.").examples("cairn help scan"));
    }

    @Override
    protected int run(Console console) throws IOException {
        Subcommand command = new CairnCommand();
        for (String name : names.get()) {
            if (!(command instanceof CommandGroup group)) {
                throw new UsageException("unknown command '" + name + "'");
            }
            command = group.member(name);
        }
        return command.printHelp(console);
    }
}
