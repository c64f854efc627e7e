package dev.cairn.index.files;

import static dev.cairn.index.files.ItemId.databaseId;
import static dev.cairn.index.files.ItemId.id;
import static dev.cairn.index.files.ItemId.withIndex;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.Scratch;
import dev.cairn.index.files.internal.tree.Fingerprinter;
import dev.cairn.testing.Depth;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Changes from outside when the logged inodes are of no use: after a restore, and on file systems such as FUSE. */
class WithoutInodesTest {
    private static final String LOST = "lost";

    /** How the inodes come to be useless. */
    enum Cause {
        COPY("cp -a db copy; rm -r db; mv copy db"),
        /** The deletion comes first, so that ext4 hands the same inodes out again. A tmpfs never does. */
        ARCHIVE("tar --format=posix -cf db.tar db; rm -r db; tar xf db.tar"),
        ARCHIVE_IN_SECONDS("tar --format=ustar -cf db.tar db; rm -r db; tar xf db.tar"),
        FILE_SYSTEM("true");

        private final String script;

        Cause(String script) {
            this.script = script;
        }
    }

    /** The scan that comes before a whole one, and must not change its outcome. */
    enum FirstScan {
        NONE,
        DETECTING,
        ONE_FOLDER,
        SHALLOW
    }

    /** A script, and then where Ann's and Bob's profiles must be. An archive in seconds may lose one that has moved. */
    private static final String CASES = """
            true | ann | bob
            swap ann bob | bob | ann
            swap ann bob; save ann/profile; save bob/profile | bob | ann
            swap ann/profile bob/profile | bob | ann
            rm ann/diary bob/letters; same_times; swap ann bob; echo more >> bob/profile | lost | lost
            rm ann/diary bob/letters; same_times; mv ann old; mv bob ann; echo more >> ann/profile | lost | lost
            mv ann/profile .; mv bob/profile ann; echo more >> ann/profile | lost | lost
            rm -r ann; mv bob ann | lost | ann
            rm -r ann; mv bob ann; save ann/profile | lost | lost
            mv ann old; mkdir ann; echo new > ann/profile | old | bob
            mv ann old; mkdir ann; echo new > ann/profile; mv bob/* .; rmdir bob | old | .
            cd ..; mv users people; mkdir -p users/ann; echo new > users/ann/profile | ../people/ann | ../people/bob
            mv ann/profile .; echo new > ann/profile | lost | bob
            cp -p ann/profile .; echo more >> ann/profile | ann | bob
            cp -a ann backup; save ann/profile | ann | bob
            cp -a . ../backup; save ann/profile; save ann/diary | ann | bob
            save ann/profile; save ann/diary; save bob/profile | ann | bob
            mv bob/letters ann; save ann/profile | ann | bob
            """;

    private static final String FUNCTIONS = """
            swap() { mv $1 aside; mv $2 $1; mv aside $2; }
            same_times() { touch -d @1000000.123456789 ann bob; }
            save() { echo "$(cat $1), saved" > draft; mv draft $1; }
            """;

    /** Outside the thorough profile, each script runs once for each cause, with the first scans in turn. */
    static Stream<Arguments> cases() {
        List<Arguments> all = new ArrayList<>();
        int turn = 0;
        for (String line : CASES.lines().toList()) {
            String[] parts = line.split(" \\| ", -1);
            for (Cause cause : Cause.values()) {
                List<FirstScan> scans = List.of(FirstScan.values());
                for (FirstScan first : Depth.quickOrThorough(List.of(scans.get(turn++ % scans.size())), scans)) {
                    all.add(Arguments.of(parts[0], parts[1], parts[2], cause, first));
                }
            }
            turn++;
        }
        return all.stream();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void anIdFollowsItsFileOrStaysLost(String script, String anns, String bobs, Cause cause, FirstScan first)
            throws Exception {
        try (Scratch scratch =
                cause == Cause.ARCHIVE ? new Scratch(Path.of(System.getProperty("java.io.tmpdir"))) : new Scratch()) {
            Path root = scratch.path.resolve("db");
            for (String file : List.of("ann/profile", "ann/diary", "bob/profile", "bob/letters")) {
                Path path = root.resolve("users").resolve(file);
                Files.createDirectories(path.getParent());
                Files.writeString(path, file.startsWith("ann") ? "Ann" : "Robert");
                FileTime time = FileTime.from(Instant.ofEpochSecond(1_000_000, 123_456_789));
                Files.setLastModifiedTime(path, time);
                Files.setLastModifiedTime(path.getParent(), time);
            }
            open(root, cause).close();
            // The pause takes the file system's clock past the births of the restored files.
            Shell.run(scratch.path, FUNCTIONS + cause.script + "; sleep 0.012; cd db/users; " + script);
            try (FileDatabase db = open(root, cause, FileDatabaseOption.WITHOUT_SCAN)) {
                switch (first) {
                    case NONE -> {}
                    case DETECTING -> db.scanForChanges(databaseId(), ScanPolicy.DETECT_ONLY, true);
                    case ONE_FOLDER -> db.scanForChanges(id("ann"), ScanPolicy.ADD_NEW, true);
                    case SHALLOW -> db.scanForChanges(id("users"), ScanPolicy.ADD_NEW, false);
                }
                db.scanForChanges(databaseId(), ScanPolicy.ADD_NEW, true);
                boolean mayLose = cause == Cause.ARCHIVE_IN_SECONDS && script.matches(".*(/profile bob|bob/\\*).*");
                for (int slot = 0; slot < 2; slot++) {
                    String expected = slot == 0 ? anns : bobs;
                    assertThat(folderOf(db, withIndex("profile", slot)))
                            .as("slot %d, %s, %s: %s", slot, cause, first, script)
                            .isIn(expected, mayLose ? LOST : expected);
                }
            }
        }
    }

    private static FileDatabase open(Path root, Cause cause, FileDatabaseOption... options) throws IOException {
        Fingerprinter fingerprinter = new Fingerprinter(_ -> cause != Cause.FILE_SYSTEM);
        return new FileDatabase(Disk.system(), fingerprinter, root, false, options);
    }

    private static String folderOf(FileDatabase db, ItemId file) {
        if (!db.getIdsByName(file.name()).contains(file)) {
            return LOST;
        }
        String folder = Path.of("users")
                .relativize(db.locateRelative(db.getParent(file)))
                .toString();
        return folder.isEmpty() ? "." : folder;
    }
}
