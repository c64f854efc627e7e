package dev.cairn.core.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.core.internal.tree.MountTable.Mount;
import org.junit.jupiter.api.Test;

class MountTableTest {
    @Test
    void readsEachLineWhateverItsOptionalFields() {
        MountTable table = MountTable.parse("""
                22 1 8:2 / / rw,relatime shared:1 master:2 - ext4 /dev/sda2 rw
                23 22 0:21 / /proc rw - proc proc rw
                24 22 8:17 / /media/my\\040disk\\134040 rw - vfat /dev/sdb1 rw
                25 22 0:50 / /net rw - fuse.sshfs host: rw
                cut short
                """);
        assertThat(table.mounts())
                .containsExactly(
                        new Mount("/", FileStatus.device(8, 2), "ext4"),
                        new Mount("/proc", FileStatus.device(0, 21), "proc"),
                        new Mount("/media/my disk\\040", FileStatus.device(8, 17), "vfat"),
                        new Mount("/net", FileStatus.device(0, 50), "fuse.sshfs"));
        assertThat(table.mounts()).map(Mount::isVirtual).containsExactly(false, true, false, false);
        assertThat(table.mounts()).map(Mount::hasStableInodes).containsExactly(true, true, false, false);
    }
}
