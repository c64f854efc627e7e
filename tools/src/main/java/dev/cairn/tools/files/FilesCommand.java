package dev.cairn.tools.files;

import dev.cairn.dbfile.BytePath;
import dev.cairn.index.files.FileDatabase;
import dev.cairn.index.files.FileDatabaseException;
import dev.cairn.index.files.ItemId;
import dev.cairn.index.files.ScanReport;
import dev.cairn.tools.cli.CommandGroup;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.UsageException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

public final class FilesCommand extends CommandGroup {

    public FilesCommand() {
        super(new Syntax(
                        "files",
                        "Work on a FileDatabase: a directory whose items have stable IDs, kept in ROOT/.cairn.")
                .examples("cairn files list notes", "cairn files rescan notes"));
        with("list", ListItems::new);
        with("locate", Locate::new);
        with("rescan", FilesRescanCommand::new);
    }

    /** Prints an item's name, index and path, without ending the line. */
    static Output printItem(ItemId id, Path path, Output out) throws IOException {
        return out.path(BytePath.of(id.name())).text("\t" + id.index() + "\t").path(BytePath.of(path));
    }

    private static final class ListItems extends Subcommand {
        private final Supplier<List<Path>> root =
                syntax.operands("ROOT", "1..1", RawArguments::toPath, "The directory.");
        private final BooleanSupplier nulTerminated = syntax.flag("-0 --null", "End each line with NUL, for xargs -0.");
        private final BooleanSupplier lost =
                syntax.flag("--lost", "List instead the items that have vanished, whose indexes are kept for them.");

        ListItems() {
            super(new Syntax(
                            "list", "Index a directory, and print each item's name, index and path, separated by tabs.")
                    .examples("cairn files list notes"));
        }

        @Override
        protected int run(Console console) throws IOException {
            try (OpenedDatabase opened =
                    OpenedDatabase.forWritingIfPossible(root.get().getFirst(), console)) {
                FileDatabase db = opened.db();
                if (lost.getAsBoolean()) {
                    for (ScanReport.Change item : db.lostItems()) {
                        print(item.id(), item.path(), console.out());
                    }
                } else {
                    for (ItemId id : db.getAll(true)) {
                        print(id, db.locateRelative(id), console.out());
                    }
                }
                return opened.reportProblems(db.unreadableAtOpen());
            }
        }

        private void print(ItemId id, Path path, Output out) throws IOException {
            printItem(id, path, out).write(nulTerminated.getAsBoolean() ? 0 : '\n');
        }
    }

    private static final class Locate extends Subcommand {
        private final Supplier<List<String>> operands =
                syntax.operands("ROOT NAME", "1..2", text -> text, "The directory, and an item's file name.");
        private final Supplier<Optional<Long>> index = syntax.option(
                "--index", "N", Syntax.number(0, Integer.MAX_VALUE), "Its slot among those of that name (default: 0).");

        Locate() {
            super(new Syntax("locate", "Index a directory, and print where an item is.")
                    .examples("cairn files locate notes todo.txt --index 1"));
        }

        @Override
        protected int run(Console console) throws IOException {
            ItemId id = id(operands.get());
            Path root = RawArguments.toPath(operands.get().getFirst());
            try (OpenedDatabase opened = OpenedDatabase.forWritingIfPossible(root, console)) {
                FileDatabase db = opened.db();
                int status = opened.reportProblems(db.unreadableAtOpen());
                console.out().path(BytePath.of(db.locateAbsolute(id))).line();
                return status;
            }
        }

        private ItemId id(List<String> words) {
            if (words.size() < 2) {
                throw new UsageException("missing NAME");
            }
            try {
                return ItemId.withIndex(words.getLast(), index.get().orElse(0L).intValue());
            } catch (FileDatabaseException refusal) {
                throw new UsageException(refusal);
            }
        }
    }
}
