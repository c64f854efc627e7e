package dev.cairn.dbfile.internal.companion;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.internal.companion.CompanionHeader.Tie;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The companion of one open snapshot, or why there is none. It is mapped with the snapshot, before an update can
 * replace both, and verified only when it is first needed, so that opening stays quick. Safe for many threads.
 */
public final class CompanionLookup {
    private @Nullable MappedFile mapped;
    private @Nullable CompanionHeader header;
    private @Nullable CompanionFile verified;
    private @Nullable ExpectedDigests expected;
    private @Nullable IOException problem;
    private boolean ownIsOutOfReach;
    private volatile boolean settled;

    private CompanionLookup() {}

    public static CompanionLookup beside(SnapshotLayout snapshot, Arena arena) {
        try {
            CompanionNames names = CompanionNames.of(snapshot.file().path());
            // The usual name is tried twice, because an update may rename the staged file to it after the first try.
            Path staged = names.staged(snapshot.header().checksum());
            return among(List.of(names.companion(), staged, names.companion()), snapshot, arena);
        } catch (IOException snapshotHasGone) {
            return new CompanionLookup();
        }
    }

    /** Takes the first of some files that belongs to the snapshot. */
    public static CompanionLookup among(List<Path> candidates, SnapshotLayout snapshot, Arena arena) {
        CompanionLookup lookup = new CompanionLookup();
        Tie tie = Tie.of(snapshot);
        for (Path candidate : candidates) {
            if (lookup.mapped == null && Files.isRegularFile(candidate)) {
                lookup.tryToMap(candidate, tie, arena, snapshot.file().faults());
            } else if (lookup.mapped == null && Files.isSymbolicLink(candidate) && !Files.exists(candidate)) {
                lookup.problem = refusal(candidate, "a link that leads nowhere");
                lookup.ownIsOutOfReach = true;
            }
        }
        return lookup;
    }

    private void tryToMap(Path path, Tie tie, Arena arena, FormatException.Factory faults) {
        try {
            if (!CompanionNames.isCompanion(path)) {
                problem = refusal(path, "not a companion file");
                // A text file is taken for the user's own. Any other file may be a companion that was damaged.
                ownIsOutOfReach = !CompanionNames.beginsAsText(path);
                return;
            }
            MappedFile file = MappedFile.map(path, arena, faults);
            CompanionHeader found = CompanionHeader.read(file);
            if (!found.tie().matches(tie)) {
                problem = refusal(path, "belongs to another snapshot");
                // ajfs leaves a stale companion behind, and so does a script that replaces only the snapshot. That
                // counts as a loss only if the companion lists suspect files, whose damaged digests the snapshot may
                // have inherited.
                ownIsOutOfReach = found.expectedCount() > 0;
                return;
            }
            mapped = file;
            header = found;
            problem = null;
        } catch (NoSuchFileException renamedMeanwhile) {
            // An update has renamed the file, so a later candidate will find it.
        } catch (IOException unusable) {
            problem = unusable;
            ownIsOutOfReach = true;
        }
    }

    private static IOException refusal(Path path, String reason) {
        return new FileSystemException(PathBytes.decode(PathBytes.of(path)), null, reason);
    }

    /** Whether a file has the companion's name and could not be matched with the snapshot. It reads nothing. */
    public boolean isMismatched() {
        return mapped == null && problem != null;
    }

    /** Whether a file was matched with the snapshot, sound or not. It reads nothing. */
    public boolean isPresent() {
        return mapped != null;
    }

    /** The file that was matched with the snapshot, sound or not, or null. */
    public @Nullable MappedFile matchedFile() {
        return mapped;
    }

    /** Whether a digest does not match its checksum. Only a mismatch makes it verify the whole companion. */
    public boolean isDigestDamaged(HashTable hashes, long hashRow) {
        if (mapped == null || header == null || mapped.length() != header.fileBytes()) {
            return false;
        }
        int stored = mapped.i32(header.checksumOffset(hashRow));
        if (stored == 0 || stored == DigestChecksums.of(hashes, hashRow)) {
            return false;
        }
        CompanionFile sound = get();
        return sound != null && sound.isDigestDamaged(hashes, hashRow);
    }

    /** Whether the whole companion has been read, as it is after any mismatch with a digest. */
    public boolean hasBeenRead() {
        return settled;
    }

    /** The companion, or null if there is none to use. The first call reads all of it. */
    public @Nullable CompanionFile get() {
        if (!settled) {
            verify();
        }
        return verified;
    }

    /** Why a file in the companion's place is not used, or null. */
    public @Nullable IOException problem() {
        return get() == null ? problem : null;
    }

    /** The expected digests, or null if there are none to use. They may be sound in a damaged companion. */
    public @Nullable ExpectedDigests expectedDigests() {
        if (!settled) {
            verify();
        }
        return expected;
    }

    /** Whether the snapshot may have expected digests that cannot be read, so that suspect files would go unnoticed. */
    public boolean mayHideSuspects() {
        return mapped == null ? ownIsOutOfReach : expectedDigests() == null;
    }

    /** Whether the snapshot has a companion that is damaged, cannot be read or was replaced, as opposed to none. */
    public boolean isLost() {
        return mapped == null ? ownIsOutOfReach : get() == null;
    }

    private synchronized void verify() {
        try {
            if (!settled && mapped != null && header != null) {
                expected = new ExpectedDigests(mapped, header);
                verified = new CompanionFile(mapped, header);
            }
        } catch (FormatException damage) {
            problem = damage;
        }
        settled = true;
    }
}
