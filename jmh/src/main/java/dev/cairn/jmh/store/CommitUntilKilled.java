package dev.cairn.jmh.store;

import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;

/** Commits new objects without sync, as fast as it can, and then ends as a killed process does: with the store open. */
public final class CommitUntilKilled {
    private CommitUntilKilled() {}

    /** Takes a store's directory, and milliseconds. */
    public static void main(String[] args) throws Exception {
        ObjectIndex index = Engine.CAIRN.open(Path.of(args[0]), false);
        Thread.ofPlatform().daemon().start(() -> commitForEver(index));
        Thread.sleep(Long.parseLong(args[1]));
        Runtime.getRuntime().halt(0);
    }

    private static void commitForEver(ObjectIndex index) {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        try {
            while (true) {
                index.commit(random.nextLong(), random.nextLong(), 1);
            }
        } catch (Exception failure) {
            System.err.println(failure);
            Runtime.getRuntime().halt(1);
        }
    }
}
