package dev.cairn.dbfile.scan.internal.lists;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.core.internal.tree.PathBytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;

/** Any bytes as a checksum list give bad lines, or files that each have a name and a digest. */
public final class ListFuzzer {
    private static final String[] STARTS = {"", "\\" + "0".repeat(32) + " ", "MD5 (", "%%%% size,md5,filename\n1,"};

    private ListFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        for (String start : STARTS) {
            ListReader reader = new ListReader(new SequenceInputStream(
                    new ByteArrayInputStream(start.getBytes(StandardCharsets.UTF_8)), new ByteArrayInputStream(input)));
            for (ListLine line = reader.next(); line != null; line = reader.next()) {
                if (line instanceof ListLine.Listed listed) {
                    assertThat(PathBytes.encode(listed.path())).isNotEmpty().doesNotContain(0);
                    assertThat(listed.checksums()).isNotEmpty();
                }
            }
        }
    }
}
