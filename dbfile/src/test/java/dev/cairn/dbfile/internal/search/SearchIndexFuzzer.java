package dev.cairn.dbfile.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Fixtures.Scratch;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.checks.UnsoundDigests;
import dev.cairn.dbfile.query.Criterion;
import dev.cairn.dbfile.query.RandomSearches;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;

/**
 * Any damage to a search index changes no answer. Damage whose checksums have been made to match can hide matches, but
 * can neither add one nor make a search fail. The input is a list of changes: two bytes for the place and one to store.
 */
public final class SearchIndexFuzzer {
    private static final int HEADER_BYTES = 64;
    private static final int STAMP = 24;

    private SearchIndexFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        boolean forged = input.length % 2 == 1;
        try (Scratch scratch = new Scratch()) {
            Path file = FrozenSearchIndexTest.copyTo(scratch.resolve("db"));
            byte[] index = Files.readAllBytes(scratch.resolve("db.idx"));
            for (ByteBuffer changes = ByteBuffer.wrap(input); changes.remaining() >= 3; ) {
                index[changes.getChar() % index.length] = changes.get();
            }
            Files.write(scratch.resolve("db.idx"), forged ? withChecksums(index, file) : index);
            try (Snapshot snapshot = Snapshot.open(file)) {
                for (Criterion criterion : FrozenSearchIndexTest.CRITERIA) {
                    List<String> found = Fixtures.paths(criterion.search(snapshot));
                    List<String> right = RandomSearches.plainly(criterion, snapshot);
                    assertThat(found)
                            .isEqualTo(
                                    forged
                                            ? right.stream()
                                                    .filter(found::contains)
                                                    .toList()
                                            : right);
                }
                long pending = UnsoundDigests.fromIndex(snapshot)
                        .map(UnsoundDigests::pending)
                        .orElseGet(snapshot::countPending);
                assertThat(forged || pending == snapshot.countPending()).isTrue();
            }
        }
    }

    static byte[] withChecksums(byte[] index, Path snapshotFile) throws IOException {
        ByteBuffer bytes = Pages.littleEndian(index);
        CRC32 header = new CRC32();
        header.update(index, 0, HEADER_BYTES - Integer.BYTES);
        bytes.putInt(HEADER_BYTES - Integer.BYTES, (int) header.getValue());
        try (Snapshot snapshot = Snapshot.open(snapshotFile)) {
            long seed = SearchStamp.read(bytes.position(STAMP))
                    .seed(snapshot.inner().layout());
            long idTableEnd = HEADER_BYTES + (snapshot.entryCount() / 4 + 1) * 64;
            int firstPage = (int) Math.ceilDiv(idTableEnd, Pages.BYTES);
            for (int page = firstPage; page < index.length / Pages.BYTES; page++) {
                int checksum = Pages.checksum(seed, page - firstPage, index, page * Pages.BYTES);
                bytes.putInt(page * Pages.BYTES + Pages.CONTENT_BYTES, checksum);
            }
        }
        return index;
    }
}
