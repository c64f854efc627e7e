package dev.cairn.tools.commands;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the completions for fish, which picocli cannot. */
final class FishCompletion {
    private final List<String> commands = new ArrayList<>();
    private final StringBuilder rules = new StringBuilder();

    private FishCompletion() {}

    static String script(CommandLine top, List<String> shells) {
        FishCompletion fish = new FishCompletion();
        fish.add("cairn", top);
        fish.offerMembers("cairn help", top);
        fish.rule("cairn completion", "-f -a " + quoted(String.join(" ", shells)), "Shell");
        return fish.preamble() + fish.rules;
    }

    private String preamble() {
        return """
                # Completions of cairn for fish.

                # Whether the words so far name the given command. Flags and operands are passed over.
                function __cairn_is
                    set -l named cairn
                    for word in (commandline -opc)[2..-1]
                        if contains -- "$named $word" %s
                            set named "$named $word"
                        end
                    end
                    test "$named" = "$argv"
                end

                complete -c cairn -e
                """.formatted(String.join(" ", commands));
    }

    private void add(String name, CommandLine command) {
        commands.add(quoted(name));
        for (OptionSpec option : command.getCommandSpec().options()) {
            List<String> words = new ArrayList<>();
            for (String flag : option.names()) {
                words.add(flag.startsWith("--") ? "-l " + flag.substring(2) : "-s " + flag.substring(1));
            }
            if (option.arity().min() > 0) {
                words.add(valueOf(option));
            }
            rule(name, String.join(" ", words), option.description()[0]);
        }
        offerMembers(name, command);
        command.getSubcommands().forEach((word, member) -> add(name + " " + word, member));
    }

    /** Both {@code -r} and {@code -x} require a value, and {@code -x} offers no files for it. */
    private static String valueOf(OptionSpec option) {
        Iterable<String> values = option.completionCandidates();
        if (values != null) {
            return "-x -a " + quoted(String.join(" ", values));
        }
        return FlagValues.takesPath(option) ? "-r" : "-x";
    }

    private void offerMembers(String name, CommandLine group) {
        group.getSubcommands()
                .forEach((word, member) -> rule(
                        name,
                        "-f -a " + word,
                        member.getCommandSpec().usageMessage().description()[0]));
    }

    private void rule(String command, String offer, String description) {
        rules.append("complete -c cairn -n " + quoted("__cairn_is " + command) + " " + offer + " -d "
                + quoted(description) + "\n");
    }

    private static String quoted(String text) {
        return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
    }
}
