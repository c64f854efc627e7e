package dev.cairn.core.internal.tree;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What is mounted where, as Linux lists it in {@code /proc/self/mountinfo}. Elsewhere it is empty. */
public record MountTable(List<Mount> mounts) {
    /** File systems whose files the kernel makes up as they are read. Reading one may have effects, or never end. */
    private static final Set<String> VIRTUAL = Set.of(
            "binfmt_misc",
            "bpf",
            "cgroup",
            "cgroup2",
            "configfs",
            "debugfs",
            "devpts",
            "efivarfs",
            "fusectl",
            "mqueue",
            "nfsd",
            "proc",
            "pstore",
            "rpc_pipefs",
            "securityfs",
            "selinuxfs",
            "sysfs",
            "tracefs");

    /** File systems that may make up new inode numbers at each mount. So may any under FUSE. */
    private static final Set<String> WITHOUT_STABLE_INODES = Set.of("cifs", "exfat", "msdos", "smb3", "vboxsf", "vfat");

    /** The path is absolute, with a character for each byte. The device is as in {@link FileStatus#device}. */
    public record Mount(String path, long device, String type) {
        public boolean isVirtual() {
            return VIRTUAL.contains(type);
        }

        public boolean hasStableInodes() {
            return !WITHOUT_STABLE_INODES.contains(type) && !type.startsWith("fuse");
        }
    }

    /** The mounts as they are now, oldest first. */
    public static MountTable read() {
        try {
            return parse(new String(Files.readAllBytes(Path.of("/proc/self/mountinfo")), ISO_8859_1));
        } catch (IOException notLinux) {
            return new MountTable(List.of());
        }
    }

    /** A line is: ID, parent, major:minor, root, path, options, any optional fields, a dash, the type, and more. */
    public static MountTable parse(String mountInfo) {
        List<Mount> mounts = new ArrayList<>();
        for (String line : mountInfo.split("\n", -1)) {
            List<String> fields = List.of(line.split(" ", -1));
            int dash = fields.indexOf("-");
            if (dash >= 6 && dash + 1 < fields.size()) {
                String[] numbers = fields.get(2).split(":", 2);
                long device = FileStatus.device(Long.parseLong(numbers[0]), Long.parseLong(numbers[1]));
                mounts.add(new Mount(unescape(fields.get(4)), device, fields.get(dash + 1)));
            }
        }
        return new MountTable(List.copyOf(mounts));
    }

    /** The backslash comes last, so that what it leaves is not read as another escape. */
    private static String unescape(String path) {
        return path.replace("\\040", " ")
                .replace("\\011", "\t")
                .replace("\\012", "\n")
                .replace("\\134", "\\");
    }
}
