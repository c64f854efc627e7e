package dev.cairn.tools.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import picocli.CommandLine;

/** A command that holds others. Each is constructed on demand, so start-up builds only the syntax that it needs. */
public class CommandGroup extends Subcommand {
    private final Map<String, Supplier<Subcommand>> members = new LinkedHashMap<>();

    protected CommandGroup(Syntax syntax) {
        super(syntax);
        syntax.spec().usageMessage().synopsisSubcommandLabel("COMMAND");
    }

    protected final CommandGroup with(String name, Supplier<Subcommand> member) {
        members.put(name, member);
        return this;
    }

    /** A group has only flags, so any other word names a command, unless it is the value of a member's option. */
    final boolean isCommandWord(String word, String previous) {
        boolean mayBeValue = previous.startsWith("-")
                && !previous.contains("=")
                && !syntax.spec().optionsMap().containsKey(previous);
        return !word.startsWith("-") && (members.containsKey(word) || !mayBeValue);
    }

    /** Constructs the named command, or throws {@link UsageException} if there is none. */
    public final Subcommand member(String name) {
        Supplier<Subcommand> member = members.get(name);
        if (member == null) {
            throw new UsageException("unknown command '" + name + "'");
        }
        Subcommand command = member.get();
        command.syntax.spec().parent(syntax.spec());
        return command;
    }

    @Override
    public final CommandLine fullModel() {
        CommandLine model = super.fullModel();
        members.forEach((name, member) -> model.addSubcommand(name, member.get().fullModel()));
        return model;
    }

    @Override
    protected int run(Console console) throws IOException {
        return printHelp(console);
    }
}
