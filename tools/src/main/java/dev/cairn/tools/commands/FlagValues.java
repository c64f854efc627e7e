package dev.cairn.tools.commands;

import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** What a shell should offer as the value of a flag. Only completions need it, so no other command pays to build it. */
final class FlagValues {
    /** The usual spelling of each value. The parsers take more, such as {@code SHA-256}. */
    private static final Map<String, List<String>> FIXED_SETS = Map.of(
            "cairn scan --algo", List.of("sha1", "sha256", "sha512"),
            "cairn search --type", List.of("d", "f", "l", "p", "s"),
            "cairn search --sort", List.of("size", "time"),
            "cairn du --by", List.of("extension", "owner", "age"),
            "cairn export --format",
                    List.of("csv", "json", "jsonl", "parquet", "hashdeep", "sha1sum", "sha256sum", "sha512sum", "ncdu"),
            "cairn files rescan --policy", List.of("detect", "add", "remove"));

    private FlagValues() {}

    /** Gives its values to each flag that has a fixed set, in a command and in all commands below it. */
    static void addFixedSets(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        for (OptionSpec option : List.copyOf(spec.options())) {
            List<String> values = FIXED_SETS.get(spec.qualifiedName() + " " + option.longestName());
            if (values != null) {
                spec.remove(option)
                        .addOption(
                                option.toBuilder().completionCandidates(values).build());
            }
        }
        command.getSubcommands().values().forEach(FlagValues::addFixedSets);
    }

    static boolean takesPath(OptionSpec option) {
        return List.of("FILE", "DIR").contains(option.paramLabel());
    }
}
