package dev.cairn.dbfile.internal.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.scan.TreeScanner;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotAccessTest {
    @Test
    void aSecondInstallationThrowsAndLeavesTheFirstInPlace(@TempDir Path root) throws IOException {
        Class<SnapshotAccess.Provider> type = SnapshotAccess.Provider.class;
        SnapshotAccess.Provider second =
                type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (_, method, _) -> {
                    throw new AssertionError("the second provider was asked for " + method.getName());
                }));

        try (Snapshot snapshot = TreeScanner.builder().build().capture(root)) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> SnapshotAccess.install(second))
                    .withMessageContaining("already installed");
            assertThat(SnapshotAccess.layout(snapshot).entryCount()).isEqualTo(1);
        }
    }
}
