package dev.cairn.tools.snapshot.compare;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Respellings;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.Units;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Warns of names that look the same on both sides of a comparison, and differ in their Unicode form. */
final class RespellingWarning {
    private static final int MAX_NAMED = 10;

    private boolean possible;
    private long pathCount;
    private long coveredCount;
    private int namedCount;
    private @Nullable String belowLastNamed;

    /** Notes a path that the right may lack. If all such paths are ASCII, the snapshots need not be read again. */
    void consider(BytePath leftPath) {
        for (byte b : leftPath.toBytes()) {
            possible |= b < 0;
        }
    }

    void print(Snapshot left, Snapshot right, Console console) throws IOException {
        if (!possible) {
            return;
        }
        Respellings.forEach(left, right, pair -> {
            name(pair.left().toString(), console);
            return true;
        });
        if (pathCount > coveredCount) {
            console.complain("the same goes for " + Units.count(pathCount - coveredCount, "more path", "more paths"));
        }
    }

    /** Names a path, unless it lies below the last one named or enough have been named. */
    private void name(String path, Console console) {
        pathCount++;
        if (belowLastNamed != null && path.startsWith(belowLastNamed)) {
            coveredCount++;
        } else if (namedCount < MAX_NAMED) {
            namedCount++;
            coveredCount++;
            belowLastNamed = path + "/";
            console.complain(
                    path + ": the two sides' names differ only in Unicode form (composed or decomposed accents),"
                            + " and were taken for different names");
        }
    }
}
