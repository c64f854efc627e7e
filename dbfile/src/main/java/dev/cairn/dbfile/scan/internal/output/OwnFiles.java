package dev.cairn.dbfile.scan.internal.output;

import dev.cairn.dbfile.internal.companion.CompanionNames;
import dev.cairn.dbfile.internal.index.IdIndexFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Finds the files that a scan leaves out of a tree because Cairn wrote them. */
public final class OwnFiles {
    private OwnFiles() {}

    /** A new list of the given snapshots, with the index, companions and journal that lie beside each. */
    public static List<Path> of(List<Path> snapshots) throws IOException {
        List<Path> own = new ArrayList<>(snapshots);
        for (Path file : snapshots) {
            if (IdIndexFile.existsFor(file)) {
                own.add(IdIndexFile.pathFor(file));
            }
            CompanionNames names = CompanionNames.of(file);
            if (CompanionNames.isOursOrUnreadable(names.companion())) {
                own.add(names.companion());
            }
            if (DigestJournal.existsAt(names.journal())) {
                own.add(names.journal());
            }
            own.addAll(names.listStaged());
        }
        return own;
    }
}
