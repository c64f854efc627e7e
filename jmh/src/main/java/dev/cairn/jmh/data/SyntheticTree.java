package dev.cairn.jmh.data;

import java.io.IOException;
import java.util.SplittableRandom;
import java.util.TreeSet;

/** The paths of a made-up tree, in walk order: three levels of directories, then files, with names of mixed length. */
public final class SyntheticTree {
    private static final String[] EXTENSIONS = {".jpg", ".txt", ".log", ".pdf", ".c", ".json", ".tar.gz", ".html"};
    private static final int SUBDIRECTORIES = 24;
    private static final int MEAN_FILES = 20;

    private final SplittableRandom random = new SplittableRandom(1);
    private final Visitor visitor;
    private long remaining;

    public interface Visitor {
        void visit(String path, boolean directory) throws IOException;
    }

    private SyntheticTree(long entries, Visitor visitor) {
        this.remaining = entries;
        this.visitor = visitor;
    }

    /** Visits exactly that many entries, the root first. A smaller tree is the start of a larger one. */
    public static void walk(long entries, Visitor visitor) throws IOException {
        SyntheticTree tree = new SyntheticTree(entries, visitor);
        tree.visit(".", true);
        for (int volume = 0; tree.remaining > 0; volume++) {
            tree.directory("volume" + (100_000 + volume), 2);
        }
    }

    private void directory(String path, int levelsBelow) throws IOException {
        visit(path, true);
        TreeSet<String> names = new TreeSet<>();
        for (int count = levelsBelow > 0 ? SUBDIRECTORIES : random.nextInt(2 * MEAN_FILES); names.size() < count; ) {
            names.add(levelsBelow > 0 ? word(4, 16) : word(4, 24) + EXTENSIONS[random.nextInt(EXTENSIONS.length)]);
        }
        for (String name : names) {
            if (levelsBelow > 0) {
                directory(path + "/" + name, levelsBelow - 1);
            } else {
                visit(path + "/" + name, false);
            }
        }
    }

    private void visit(String path, boolean directory) throws IOException {
        if (remaining > 0) {
            remaining--;
            visitor.visit(path, directory);
        }
    }

    private String word(int minLength, int maxLength) {
        char[] letters = new char[random.nextInt(minLength, maxLength)];
        for (int i = 0; i < letters.length; i++) {
            letters[i] = (char) random.nextInt('a', 'z' + 1);
        }
        return new String(letters);
    }
}
