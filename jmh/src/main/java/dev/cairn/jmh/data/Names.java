package dev.cairn.jmh.data;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.Scale;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.TreeSet;

/** The kinds of names that a made-up tree can have. The last two have one file with a rare name, half way through. */
public enum Names {
    /** Random letters. */
    WORDS,

    /** The operating system's own tree, again and again. */
    SYSTEM,

    /** Forty random hex digits, below two levels of two, as in an object store. */
    HEX;

    public static final String RARE_SYSTEM_NAME = "Invoice-2024-0042.pdf";
    public static final String RARE_HEX_NAME = "5eed0fca1e7ab1e0c0ffee15deadbeef0ddba11d";

    private static final int HEX_DIRECTORIES = 256 * 256;
    private static final int HEX_NAME_BYTES = 20;

    public String dataSet(long entries) {
        return name().toLowerCase(Locale.ROOT) + "-" + entries;
    }

    /** Visits exactly that many entries in walk order, the root first. */
    void walk(long entries, SyntheticTree.Visitor visitor) throws IOException {
        switch (this) {
            case WORDS -> SyntheticTree.walk(entries, visitor);
            case SYSTEM -> walkSystem(new Budget(entries, visitor));
            case HEX -> walkHex(new Budget(entries, visitor));
        }
    }

    private static void walkSystem(Budget budget) throws IOException {
        Path root = Trees.system(Scale.FULL);
        Path system = DataSetCache.get(
                "system.ajfs",
                file -> Command.cairn("scan", "--no-meta", file, root).time());
        budget.visit(".", true);
        try (Snapshot snapshot = Snapshot.open(system)) {
            for (int copy = 1000; budget.remaining > 0; copy++) {
                String top = "copy" + copy;
                budget.visit(top, true);
                if (budget.takeRareName(snapshot.entryCount())) {
                    budget.visit(top + "/" + RARE_SYSTEM_NAME, false);
                }
                budget.visit(top + root, true);
                EntryCursor entry = snapshot.cursor(1, snapshot.entryCount());
                while (budget.remaining > 0 && entry.next()) {
                    budget.visit(top + root + "/" + entry.path(), entry.type() == FileType.DIRECTORY);
                }
            }
        }
    }

    private static void walkHex(Budget budget) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        HexFormat hex = HexFormat.of();
        long filesEach = Math.ceilDiv(budget.remaining, HEX_DIRECTORIES);
        budget.visit(".", true);
        for (int number = 0; budget.remaining > 0; number++) {
            String upper = hex.toHexDigits((byte) (number >>> Byte.SIZE));
            String directory = upper + "/" + hex.toHexDigits((byte) number);
            if ((byte) number == 0) {
                budget.visit(upper, true);
            }
            budget.visit(directory, true);
            TreeSet<String> names = new TreeSet<>();
            if (budget.takeRareName(filesEach)) {
                names.add(RARE_HEX_NAME);
            }
            for (byte[] name = new byte[HEX_NAME_BYTES]; names.size() < filesEach; ) {
                random.nextBytes(name);
                names.add(hex.formatHex(name));
            }
            for (String name : names) {
                budget.visit(directory + "/" + name, false);
            }
        }
    }

    /** Passes entries on until there have been enough. */
    private static final class Budget {
        private final long half;
        private final SyntheticTree.Visitor visitor;
        private long remaining;
        private boolean hasRareName;

        Budget(long entries, SyntheticTree.Visitor visitor) {
            this.half = entries / 2;
            this.visitor = visitor;
            this.remaining = entries;
        }

        void visit(String path, boolean directory) throws IOException {
            if (remaining > 0) {
                remaining--;
                visitor.visit(path, directory);
            }
        }

        /** True once: for the first directory that reaches the middle. */
        boolean takeRareName(long directoryEntries) {
            boolean taken = !hasRareName && remaining - directoryEntries <= half;
            hasRareName |= taken;
            return taken;
        }
    }
}
