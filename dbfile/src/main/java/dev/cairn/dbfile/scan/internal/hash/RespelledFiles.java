package dev.cairn.dbfile.scan.internal.hash;

import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.match.UnicodeForms;
import dev.cairn.dbfile.scan.internal.walk.NameSort;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;

/**
 * Finds a recorded file whose names are in another Unicode form on the disk, as after a copy to or from a Mac. A
 * spelling that the snapshot also records belongs to another file, and is never used. For one thread.
 */
public final class RespelledFiles {
    /** Files come in walk order, so only the directories along the latest path are needed again. */
    private static final int MAX_LISTINGS = 32;

    private final Snapshot snapshot;
    private final FileHasher hasher;

    /** For each directory, its names beyond ASCII by their composed form. The one used longest ago is first. */
    private final SequencedMap<BytePath, Map<BytePath, List<byte[]>>> listings = new LinkedHashMap<>();

    public RespelledFiles(Snapshot snapshot, FileHasher hasher) {
        this.snapshot = snapshot;
        this.hasher = hasher;
    }

    /** Has the hasher describe the file at its recorded path, or if it is not there, under another spelling. */
    public FileStatus stat(byte[] path) throws IOException {
        try {
            return hasher.stat(path);
        } catch (NoSuchFileException | NotDirectoryException absent) {
            if (UnicodeForms.isAscii(path, 0, path.length)) {
                throw absent;
            }
            for (byte[] candidate : spellingsOf(path)) {
                try {
                    return hasher.stat(candidate);
                } catch (NoSuchFileException | NotDirectoryException alsoAbsent) {
                    // A folder may be there in two forms, with the file in only one of them.
                }
            }
            throw absent;
        }
    }

    private List<byte[]> spellingsOf(byte[] path) throws IOException {
        List<byte[]> found = List.of(new byte[0]);
        for (int from = 0, to; from < path.length; from = to + 1) {
            to = from;
            while (to < path.length && path[to] != '/') {
                to++;
            }
            byte[] recordedParent = Arrays.copyOf(path, Math.max(0, from - 1));
            byte[] name = Arrays.copyOfRange(path, from, to);
            List<byte[]> deeper = new ArrayList<>();
            for (byte[] directory : found) {
                for (byte[] spelling : spellingsIn(directory, name)) {
                    if (Arrays.equals(spelling, name) || !isRecorded(PathBytes.join(recordedParent, spelling))) {
                        deeper.add(PathBytes.join(directory, spelling));
                    }
                }
            }
            found = deeper;
        }
        return found;
    }

    private boolean isRecorded(byte[] path) throws IOException {
        return snapshot.subtree(BytePath.of(path)).next();
    }

    private List<byte[]> spellingsIn(byte[] directory, byte[] name) throws IOException {
        if (UnicodeForms.isAscii(name, 0, name.length)) {
            return List.of(name);
        }
        BytePath key = BytePath.of(directory);
        Map<BytePath, List<byte[]>> listing = listings.get(key);
        if (listing == null) {
            listing = list(directory);
        }
        listings.putLast(key, listing);
        if (listings.size() > MAX_LISTINGS) {
            listings.pollFirstEntry();
        }
        return listing.getOrDefault(composed(name), List.of());
    }

    private Map<BytePath, List<byte[]>> list(byte[] directory) throws IOException {
        List<byte[]> names;
        try {
            names = NameSort.sortDistinct(hasher.list(directory));
        } catch (NoSuchFileException | NotDirectoryException absent) {
            return Map.of();
        }
        Map<BytePath, List<byte[]>> byComposedForm = new HashMap<>();
        for (byte[] name : names) {
            if (!UnicodeForms.isAscii(name, 0, name.length)) {
                byComposedForm
                        .computeIfAbsent(composed(name), _ -> new ArrayList<>(1))
                        .add(name);
            }
        }
        return byComposedForm;
    }

    private static BytePath composed(byte[] name) {
        return BytePath.of(UnicodeForms.composed(name, 0, name.length));
    }
}
