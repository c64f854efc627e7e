package dev.cairn.tools.build;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** A command's help as roff. Picocli's own generator writes AsciiDoc, which would bring Ruby into the build. */
record ManPage(CommandSpec command) {
    String name() {
        return command.qualifiedName("-");
    }

    String text(String version) {
        StringBuilder page = new StringBuilder();
        String[] description = command.usageMessage().description();
        page.append(".TH \"%s\" 1 \"\" \"Cairn %s\"\n.nh\n.ad l\n".formatted(name().toUpperCase(Locale.ROOT), version));
        page.append(".SH NAME\n").append(name()).append(" \\- ").append(line(description[0]));
        page.append(".SH SYNOPSIS\n").append(line(synopsis()));
        page.append(".SH DESCRIPTION\n").append(line(String.join(" ", description)));
        for (PositionalParamSpec operands : command.positionalParameters()) {
            page.append(item(operands.paramLabel(), operands.description()));
        }
        for (CommandLine member : command.subcommands().values()) {
            CommandSpec spec = member.getCommandSpec();
            page.append(
                    item(new ManPage(spec).name() + "(1)", spec.usageMessage().description()[0]));
        }
        page.append(".SH OPTIONS\n");
        command.options().forEach(option -> page.append(item(label(option), option.description())));
        page.append(".SH EXAMPLES\n.nf\n");
        Stream.of(command.usageMessage().footer()).forEach(example -> page.append(line(example.strip())));
        page.append(".fi\n");
        if (command.parent() != null) {
            page.append(".SH SEE ALSO\n").append(line(new ManPage(command.parent()).name() + "(1)"));
        }
        return page.toString();
    }

    private String synopsis() {
        Stream<String> operands = command.subcommands().isEmpty()
                ? command.positionalParameters().stream().map(PositionalParamSpec::paramLabel)
                : Stream.of("COMMAND");
        return Stream.concat(Stream.of(command.qualifiedName(), "[OPTIONS]"), operands)
                .collect(Collectors.joining(" "));
    }

    private static String label(OptionSpec option) {
        return String.join(", ", List.of(option.names())) + (option.arity().max() > 0 ? " " + option.paramLabel() : "");
    }

    private static String item(String label, String... description) {
        return ".TP\n\\fB" + escape(label) + "\\fR\n" + line(String.join(" ", description));
    }

    /** Starts the line with roff's zero-width escape, so that a leading dot is not read as a roff command. */
    private static String line(String text) {
        return "\\&" + escape(text) + "\n";
    }

    /** Escapes what roff would turn into typographic characters, so that examples can be pasted into a shell. */
    private static String escape(String text) {
        return text.replace("\\", "\\e")
                .replace("-", "\\-")
                .replace("'", "\\(aq")
                .replace("^", "\\(ha")
                .replace("~", "\\(ti");
    }
}
