package dev.cairn.tools.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.TypeConversionException;

/**
 * What one command accepts. Each declaration returns a supplier that gives its value after parsing.
 *
 * <p>This builds picocli's model directly. Its annotations need proxy classes, which no ahead-of-time cache can hold,
 * and would add about a third to the time of a short command.
 */
public final class Syntax {
    /** Reads the value of a flag, as in {@code --more=1}, in the spellings that ajfs takes. */
    private static final ITypeConverter<Boolean> TRUTH = text -> switch (text.toLowerCase(Locale.ROOT)) {
        case "1", "t", "true" -> true;
        case "0", "f", "false", "" -> false;
        default -> throw new TypeConversionException("'" + text + "' is not true, false, t, f, 1 or 0");
    };

    private final CommandSpec spec = CommandSpec.create().interpolateVariables(false);

    /** Reads an argument, and throws {@link IllegalArgumentException} with the reason for a bad one. */
    public interface Parser<T> extends Function<String, T> {}

    /** The first line of the description is the command's summary. */
    public Syntax(String name, String... description) {
        spec.name(name)
                .usageMessage()
                .description(description)
                .abbreviateSynopsis(true)
                .width(100);
        spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .converters(TRUTH)
                .description("Show this help.")
                .build());
        spec.addOption(OptionSpec.builder("-v", "--verbose")
                .converters(TRUTH)
                .description("Show the stack trace of an error.")
                .build());
    }

    CommandSpec spec() {
        return spec;
    }

    public Syntax examples(String... lines) {
        List<String> indented = new ArrayList<>();
        for (String line : lines) {
            indented.add("  " + line);
        }
        spec.usageMessage().footerHeading("%nExamples:%n").footer(indented.toArray(new String[0]));
        return this;
    }

    /** Names are separated by a space, as in {@code -s --hash}. */
    public BooleanSupplier flag(String names, String description) {
        OptionSpec flag = OptionSpec.builder(names.split(" ", -1))
                .type(boolean.class)
                .initialValue(false)
                .converters(TRUTH)
                .description(description)
                .build();
        spec.addOption(flag);
        return flag::getValue;
    }

    /** An option with one value. If it is given more than once, the last value is used. */
    public <T> Supplier<Optional<T>> option(String names, String label, Parser<T> parser, String description) {
        Supplier<List<T>> values = repeated(names, label, parser, description);
        return () -> {
            List<T> all = values.get();
            return all.isEmpty() ? Optional.empty() : Optional.of(all.getLast());
        };
    }

    public <T> Supplier<List<T>> repeated(String names, String label, Parser<T> parser, String description) {
        List<String> texts = new ArrayList<>();
        OptionSpec option = OptionSpec.builder(names.split(" ", -1))
                .type(String[].class)
                .arity("1")
                // The next word is the value, whatever it looks like. Picocli by itself would refuse "--".
                .parameterConsumer((words, self, _) -> {
                    if (words.isEmpty()) {
                        throw new UsageException(((OptionSpec) self).longestName() + ": expected " + label);
                    }
                    texts.add(words.pop());
                })
                .paramLabel(label)
                .description(description)
                .build();
        spec.addOption(option);
        return () -> parse(texts, option.longestName() + ": ", parser);
    }

    /** The arguments that are no options, with a label such as {@code [DB] ROOT} and an arity like {@code 1..2}. */
    public <T> Supplier<List<T>> operands(String label, String arity, Parser<T> parser, String description) {
        int least = Integer.parseInt(arity.split("\\.", 2)[0]);
        String most = arity.substring(arity.lastIndexOf('.') + 1);
        // Picocli applies its limits to each run of operands between options or "--", so the total is checked below.
        PositionalParamSpec operands = PositionalParamSpec.builder()
                .type(String[].class)
                .arity(Math.min(least, 1) + ".." + most)
                .required(least > 0)
                .paramLabel(label)
                .hideParamSyntax(true)
                .description(description)
                .build();
        spec.addPositional(operands);
        return () -> {
            List<T> values = parse(operands.stringValues(), "", parser);
            if (values.size() < least) {
                throw new UsageException("too few arguments: expected " + label);
            }
            if (!most.equals("*") && values.size() > Integer.parseInt(most)) {
                throw new UsageException("too many arguments: expected " + label);
            }
            return values;
        };
    }

    private static <T> List<T> parse(List<String> texts, String context, Parser<T> parser) {
        List<T> values = new ArrayList<>();
        for (String text : texts) {
            try {
                values.add(parser.apply(text));
            } catch (IllegalArgumentException refusal) {
                throw new UsageException(context + refusal.getMessage());
            }
        }
        return values;
    }

    /** A parser of whole numbers from {@code min} to {@code max}. */
    public static Parser<Long> number(long min, long max) {
        return text -> {
            try {
                long value = Long.parseLong(text);
                if (value >= min && value <= max) {
                    return value;
                }
            } catch (NumberFormatException notANumber) {
                // The message below says more.
            }
            throw new IllegalArgumentException("'" + text + "' is not a whole number from " + min + " to " + max);
        };
    }
}
