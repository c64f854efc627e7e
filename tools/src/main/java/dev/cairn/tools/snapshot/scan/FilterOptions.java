package dev.cairn.tools.snapshot.scan;

import dev.cairn.dbfile.internal.text.TextLines;
import dev.cairn.dbfile.scan.ScanFilter;
import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.tools.cli.ErrorReport;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** The flags that choose what a walk records. */
final class FilterOptions {
    private final Supplier<List<String>> includes;
    private final Supplier<List<String>> excludes;
    private final Supplier<List<Path>> excludeFiles;
    private final BooleanSupplier oneFileSystem;

    FilterOptions(Syntax syntax) {
        includes = syntax.repeated(
                "-i --include",
                "RULE",
                rule -> rule,
                "Record only what matches: a regular expression searched for in the relative path,"
                        + " after f: for non-directories alone or d: for directories alone.");
        excludes = syntax.repeated(
                "-e --exclude", "RULE", rule -> rule, "Leave out what matches. A rejected directory is not entered.");
        excludeFiles = syntax.repeated(
                "--exclude-from", "FILE", RawArguments::toPath, "Read exclude rules from FILE, one a line.");
        oneFileSystem = syntax.flag("-x --one-file-system", "Record mount points without entering them.");
    }

    boolean areGiven() {
        return !filter(excludes.get()).equals(ScanFilter.ALL)
                || !excludeFiles.get().isEmpty()
                || oneFileSystem.getAsBoolean();
    }

    TreeScanner.Builder applyTo(TreeScanner.Builder scanner) throws IOException {
        List<String> allExcludes = new ArrayList<>(excludes.get());
        for (Path file : excludeFiles.get()) {
            readRules(file, allExcludes);
        }
        return scanner.filter(filter(allExcludes)).oneFileSystem(oneFileSystem.getAsBoolean());
    }

    private ScanFilter filter(List<String> allExcludes) {
        try {
            return ScanFilter.ofRules(includes.get(), allExcludes);
        } catch (IllegalArgumentException refusal) {
            throw new UsageException(refusal);
        }
    }

    private static void readRules(Path file, List<String> rules) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            TextLines lines = new TextLines(in);
            for (TextLines.Line line = lines.next(); line != null; line = lines.next()) {
                try {
                    check(line);
                } catch (IllegalArgumentException refusal) {
                    throw new UsageException(PathText.of(file) + ":" + line.number() + ": " + refusal.getMessage());
                }
                rules.add(ruleOn(line));
            }
        } catch (IOException failure) {
            throw new FileSystemException(PathText.of(file), null, ErrorReport.reason(failure));
        }
    }

    private static void check(TextLines.Line line) {
        if (line.tooLong()) {
            throw new IllegalArgumentException("a rule may have " + TextLines.MAX_LINE_CHARS + " characters");
        }
        // A rule in a legacy code page would quietly match none of the names that it was meant for.
        if (line.text().codePoints().anyMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE)) {
            throw new IllegalArgumentException("'" + line.text() + "' is not UTF-8 or UTF-16; save the file as UTF-8");
        }
        ScanFilter.ofRules(List.of(), List.of(ruleOn(line)));
    }

    /** Strips trailing spaces, which cannot be seen in an editor. A space escaped by a backslash is kept. */
    private static String ruleOn(TextLines.Line line) {
        String rule = line.text().stripTrailing();
        int backslashes = rule.length() - rule.replaceFirst("\\\\+$", "").length();
        return backslashes % 2 == 1 && rule.length() < line.text().length()
                ? line.text().substring(0, rule.length() + 1)
                : rule;
    }
}
