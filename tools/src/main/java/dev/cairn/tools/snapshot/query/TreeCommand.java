package dev.cairn.tools.snapshot.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Outline;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.Units;
import dev.cairn.tools.snapshot.MappedSnapshots;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

public final class TreeCommand extends Subcommand {
    private final Supplier<List<String>> operands = SnapshotAndSubpath.declare(syntax);
    private final BooleanSupplier directoriesOnly = syntax.flag("-d --dirs", "Show only directories.");
    private final Supplier<Optional<Integer>> limit = syntax.option(
            "-l --limit", "N", TreeCommand::parseLevels, "Go N levels deep (default, or 0 or less: all the way).");

    private long directories;
    private long files;

    public TreeCommand() {
        super(new Syntax("tree", "Draw a snapshot as a tree, without dot files.")
                .examples("cairn tree photos.ajfs", "cairn tree --dirs --limit 2 photos.ajfs 2024"));
    }

    @Override
    protected int run(Console console) throws IOException {
        SnapshotAndSubpath where = SnapshotAndSubpath.of(operands.get());
        int levels = limit.get().orElse(Integer.MAX_VALUE);
        return MappedSnapshots.read(where.file(), snapshot -> draw(snapshot, where.subpath(), levels, console));
    }

    /** Like ajfs, it takes any 64-bit number, also in Go's hexadecimal, octal and binary notations. */
    private static int parseLevels(String text) {
        String number = text.toLowerCase(Locale.ROOT).replace("_", "");
        String unsigned = number.startsWith("+") || number.startsWith("-") ? number.substring(1) : number;
        int radix = unsigned.startsWith("0x") ? 16 : unsigned.startsWith("0o") ? 8 : unsigned.startsWith("0b") ? 2 : 10;
        try {
            long levels = Long.parseLong(radix == 10 ? number : number.replaceFirst("0[xob]", ""), radix);
            return levels <= 0 ? Integer.MAX_VALUE : Math.clamp(levels, 1, Integer.MAX_VALUE);
        } catch (NumberFormatException notANumber) {
            throw new IllegalArgumentException("'" + text + "' is not a whole number", notANumber);
        }
    }

    private int draw(Snapshot snapshot, String subpath, int levels, Console console) throws IOException {
        Output out = console.out();
        BytePath top = SnapshotArguments.subpath(snapshot, subpath);
        TreeDrawing drawing = new TreeDrawing();
        Outline outline = Outline.of(snapshot).hideDotFiles(true).directoriesOnly(directoriesOnly.getAsBoolean());
        boolean found = outline.maxDepth(levels).forEach(top, line -> {
            if (line.depth() == 0) {
                out.path(top.equals(BytePath.ROOT) ? snapshot.origin().root() : top)
                        .line();
            } else {
                drawing.draw(line, out).line();
            }
            directories += line.directory() ? 1 : 0;
            files += line.directory() ? 0 : 1;
            return true;
        });
        if (!found) {
            console.complain(subpath + ": not in " + PathText.of(snapshot.file()));
            return ExitStatus.FAILED;
        }
        out.line()
                .line(Units.count(directories, "directory", "directories") + ", "
                        + Units.count(files, "file", "files"));
        return ExitStatus.DONE;
    }
}
