package dev.cairn.dbfile.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FileAsRootTest extends TreeCase {
    private Path only;

    @BeforeEach
    void scanOneFile() throws IOException {
        plant("only", "sibling");
        only = root.resolve("only");
        scanner().build().scan(only, file);
    }

    @Test
    void theFileIsTheEntryDot() throws IOException {
        assertThat(paths()).containsExactly(".");
        assertThat(digestOf(".")).contains(sha256("only"));
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.check();
            assertThat(snapshot.origin().root()).isEqualTo(BytePath.of(only));
            assertThat(snapshot.fileCount()).isOne();
            assertThat(at(snapshot, ".").sizeBytes()).isEqualTo(4);
            assertThat(at(snapshot, ".").details().inode()).isEqualTo(Files.getAttribute(only, "unix:ino"));
        }
    }

    @Test
    void aLinkToItIsFollowed() throws IOException {
        scanner().build().scanReplacing(Files.createSymbolicLink(home.resolve("link"), only), file);
        assertThat(digestOf(".")).contains(sha256("only"));
    }

    @Test
    void resumeHashesIt() throws IOException {
        TreeScanner stopped = scanner()
                .listener(new ScanListener() {
                    @Override
                    public void progress(Progress progress) {
                        if (progress.phase() == Progress.Phase.HASHING) {
                            Thread.currentThread().interrupt();
                        }
                    }
                })
                .build();
        assertThatThrownBy(() -> stopped.scanReplacing(only, file)).isInstanceOf(ScanCancelledException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(digestOf(".")).isEmpty();
        scanner().build().resume(file);
        assertThat(digestOf(".")).contains(sha256("only"));
    }

    @Test
    void verifyAndUpdateNoticeRot() throws IOException {
        assertThat(Trees.verify(file, only)).isEmpty();
        assertThat(Trees.verify(file, write("copy", "only", NOON))).isEmpty();
        rot("only");
        assertThat(Trees.verify(file, only)).containsExactly("CORRUPT .");
        update();
        assertThat(heard).containsExactly("suspect .");
    }

    @Test
    void updateFollowsAnEditorThatReplacesIt() throws IOException {
        write("saved", "a longer text", NOON.plusSeconds(5));
        move("saved", "only");
        update();
        assertThat(digestOf(".")).contains(sha256("a longer text"));
    }

    @Test
    void aFileDoesNotStandInForADirectory() throws IOException {
        scanner().build().scanReplacing(root, file);
        assertThatThrownBy(() -> Trees.verify(file, only)).isInstanceOf(NotDirectoryException.class);
        assertThatThrownBy(() -> update(UpdateOptions.defaults().root(only))).isInstanceOf(NotDirectoryException.class);
    }
}
