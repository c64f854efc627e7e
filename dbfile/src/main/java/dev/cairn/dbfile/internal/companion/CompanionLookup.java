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
 * The companion of one open snapshot, or why there is none. It is mapped with the snapshot, before an update can replace
 * both, and verified only when it is first needed, so that opening stays quick. Safe for many threads.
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

    /** Looks beside the snapshot. */
    public static CompanionLookup beside(SnapshotLayout snapshot, Arena arena) {
        try {
            CompanionNames names = CompanionNames.of(snapshot.file().path());
            // An update may rename the staged file between the first two looks, which the third makes up for.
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
                // Text is somebody's own file of that name. Anything else may be what damage has left of ours.
                ownIsOutOfReach = !CompanionNames.beginsAsText(path);
                return;
            }
            MappedFile file = MappedFile.map(path, arena, faults);
            CompanionHeader found = CompanionHeader.read(file);
            if (!found.tie().matches(tie)) {
                problem = refusal(path, "belongs to another snapshot");
                // ajfs, and a script that renames or restores only the snapshot, leave one behind. They must go on
                // working, unless the snapshot may have taken over its suspects.
                ownIsOutOfReach = found.expectedCount() > 0;
                return;
            }
            mapped = file;
            header = found;
            problem = null;
        } catch (NoSuchFileException renamedMeanwhile) {
            // A later candidate has it.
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

    /** Whether a digest does not match its checksum. Only a mismatch makes it read all of the companion. */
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

    /** Whether it has been read whole, as it is after any mismatch with a digest. */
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

    /** The expected digests, or null if there are none to use. They can be there without the rest. */
    public @Nullable ExpectedDigests expectedDigests() {
        if (!settled) {
            verify();
        }
        return expected;
    }

    /** Whether a companion that cannot be used has, or for all we can see may have, expected digests. */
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
