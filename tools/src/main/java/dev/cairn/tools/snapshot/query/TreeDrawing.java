package dev.cairn.tools.snapshot.query;

import dev.cairn.dbfile.query.Outline;
import dev.cairn.tools.cli.Output;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;

/** Draws the branches before each name of an outline. */
final class TreeDrawing {
    private static final byte[] BRANCH = "├── ".getBytes(StandardCharsets.UTF_8);
    private static final byte[] LAST_BRANCH = "└── ".getBytes(StandardCharsets.UTF_8);
    private static final byte[] TRUNK = "│   ".getBytes(StandardCharsets.UTF_8);
    private static final byte[] GAP = "    ".getBytes(StandardCharsets.UTF_8);

    private final BitSet endedAtDepth = new BitSet();

    /** Prints the branches and the name of a line below the top one. The caller ends the line. */
    Output draw(Outline.Line line, Output out) throws IOException {
        endedAtDepth.set(line.depth(), line.last());
        for (int depth = 1; depth < line.depth(); depth++) {
            out.write(endedAtDepth.get(depth) ? GAP : TRUNK);
        }
        out.write(line.last() ? LAST_BRANCH : BRANCH);
        return out.path(line.path().name());
    }
}
