package dev.cairn.tools.build;

import dev.cairn.tools.cli.ScratchDirectories;
import dev.cairn.tools.commands.CairnCommand;
import dev.cairn.tools.commands.CompletionCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine;

/** Writes the man pages and the completions for the archive. The build runs it. */
public final class ManPagesAndCompletions {
    private ManPagesAndCompletions() {}

    /** Takes the directory to write to, and the version. */
    public static void main(String[] args) throws IOException {
        Path top = Path.of(args[0]);
        ScratchDirectories.delete(Files.createDirectories(top));
        Path completions = Files.createDirectories(top.resolve("completions"));
        for (String shell : CompletionCommand.SHELLS) {
            Files.writeString(completions.resolve("cairn." + shell), CompletionCommand.script(shell));
        }
        writePages(new CairnCommand().fullModel(), Files.createDirectories(top.resolve("share/man/man1")), args[1]);
    }

    private static void writePages(CommandLine command, Path directory, String version) throws IOException {
        ManPage page = new ManPage(command.getCommandSpec());
        Files.writeString(directory.resolve(page.name() + ".1"), page.text(version));
        for (CommandLine member : command.getSubcommands().values()) {
            writePages(member, directory, version);
        }
    }
}
