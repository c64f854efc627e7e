package dev.cairn.dbfile.scan;

import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.format.PathHasher;
import dev.cairn.dbfile.internal.format.PathOrder;
import dev.cairn.dbfile.scan.Discrepancy.Kind;
import dev.cairn.dbfile.scan.internal.lists.ListLine.Checksum;
import dev.cairn.dbfile.scan.internal.lists.ListLine.Listed;
import dev.cairn.dbfile.scan.internal.lists.ListedPaths;
import java.io.Closeable;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Checks listed files on one thread. Its reader follows no link, so even a new one cannot lead outside the root. */
final class ListedFileCheck implements Closeable {
    private static final int CHUNK_BYTES = 64 * 1024;

    private final ListedPaths paths;
    private final LongConsumer bytesRead;
    private final DirectoryReader reader;
    private final FileStatus status = new FileStatus();
    private final byte[] chunk = new byte[CHUNK_BYTES];

    /** What there is to tell about one line. */
    interface Finding {
        void tell(ListListener listener) throws IOException;
    }

    /** {@code bytesRead} is told of the bytes as they are read, and may throw to end the reading. */
    ListedFileCheck(ListedPaths paths, LongConsumer bytesRead) throws IOException {
        this.paths = paths;
        this.bytesRead = bytesRead;
        this.reader = DirectoryReader.open(paths.realRoot());
    }

    /** Returns null if the file is intact. */
    @Nullable
    Finding check(Listed line, @Nullable String madeIn) {
        return check(line, madeIn, null);
    }

    /** On a second try, {@code asListed} is the path of the first, under which a missing file is reported. */
    private @Nullable Finding check(Listed line, @Nullable String madeIn, @Nullable BytePath asListed) {
        BytePath path = paths.belowRoot(line.path(), madeIn);
        if (path == null) {
            return leadsOutside(line);
        }
        try {
            return compare(line, path);
        } catch (IOException failure) {
            boolean gone = Skipped.meansGone(failure);
            // The list may have been made on Windows, or pasted from a page.
            String tidied = line.path().replace('\\', '/').stripTrailing();
            if (gone && !tidied.isEmpty() && !tidied.equals(line.path())) {
                return check(new Listed(line.number(), tidied, line.sizeBytes(), line.checksums()), madeIn, path);
            }
            return found(Discrepancy.because(gone && asListed != null ? asListed : path, failure));
        }
    }

    private @Nullable Finding compare(Listed line, BytePath path) throws IOException {
        BytePath file = path;
        if (!isReachedWithoutLinks(path)) {
            file = paths.withoutLinks(path);
            if (file == null) {
                return leadsOutside(line);
            }
            stat(file);
        }
        if (!status.isRegularFile()) {
            return found(Discrepancy.of(path, Kind.MODIFIED));
        }
        boolean intact = (line.sizeBytes() < 0 || line.sizeBytes() == status.sizeBytes())
                && hasChecksums(file.name().toBytes(), line.checksums());
        return intact ? null : found(Discrepancy.of(path, Kind.CORRUPT));
    }

    private boolean isReachedWithoutLinks(BytePath path) {
        try {
            stat(path);
            return !status.isSymbolicLink();
        } catch (IOException perhapsBehindALink) {
            return false;
        }
    }

    private void stat(BytePath file) throws IOException {
        byte[] path = file.toBytes();
        reader.enter(Arrays.copyOf(path, Math.max(0, PathOrder.nameStart(path, path.length) - 1)));
        reader.stat(file.name().toBytes(), status);
    }

    private boolean hasChecksums(byte[] name, List<Checksum> checksums) throws IOException {
        List<MessageDigest> hashers = new ArrayList<>();
        checksums.forEach(checksum -> hashers.add(PathHasher.newMessageDigest(checksum.algorithm())));
        try (DirectoryReader.OpenFile file = reader.openFile(name)) {
            for (int count = file.read(chunk); count >= 0; count = file.read(chunk)) {
                for (MessageDigest hasher : hashers) {
                    hasher.update(chunk, 0, count);
                }
                bytesRead.accept(count);
            }
        }
        for (int i = 0; i < hashers.size(); i++) {
            if (!HexFormat.of()
                    .formatHex(hashers.get(i).digest())
                    .equals(checksums.get(i).hex())) {
                return false;
            }
        }
        return true;
    }

    private static Finding found(Discrepancy discrepancy) {
        return listener -> listener.discrepancy(discrepancy);
    }

    private static Finding leadsOutside(Listed line) {
        return listener -> listener.badLine(line.number(), line.path() + " leads outside the root, and was not read");
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
