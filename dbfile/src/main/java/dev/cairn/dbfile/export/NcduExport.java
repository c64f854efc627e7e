package dev.cairn.dbfile.export;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.EntryDetails;
import dev.cairn.dbfile.FileMode;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.format.PathOrder;
import dev.cairn.dbfile.internal.index.TreeNodes;
import dev.cairn.dbfile.internal.index.TreeNodes.Node;
import dev.cairn.dbfile.internal.open.OpenSnapshot;
import dev.cairn.dbfile.internal.usage.BindMounts;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;

/**
 * Writes {@link ExportFormat#NCDU}. A directory is an array of itself and its contents; anything else is an object.
 *
 * @param devices the devices of the open directories, innermost first, since an entry without a device has that of its
 *     parent
 * @param boundFileSystems the file systems that the tree shows in several places, where even a file with one link may
 *     have two names
 */
record NcduExport(JsonGenerator json, EntryCursor entry, BytePath root, Deque<Integer> devices, BitSet boundFileSystems)
        implements TreeNodes.Listener {
    private static final int MAJOR_VERSION = 1;
    private static final int MINOR_VERSION = 2;

    static void write(Snapshot snapshot, OutputStream out) throws IOException {
        OpenSnapshot inner = snapshot.inner();
        TreeNodes tree = inner.indexes().treeNodes();
        byte[] rootPath = BytePath.ROOT.toBytes();
        Node found = tree.find(rootPath);
        Node top = found != null ? found : new Node(rootPath, TreeNodes.IMPLIED, true, 0, 0);
        try (JsonGenerator json = JsonExport.FACTORY.createGenerator(out)) {
            json.setCharacterEscapes(new NcduEscapes());
            json.writeStartArray();
            json.writeNumber(MAJOR_VERSION);
            json.writeNumber(MINOR_VERSION);
            json.writeStartObject();
            json.writeStringField("progname", "cairn");
            json.writeNumberField("timestamp", snapshot.origin().created().toEpochSecond());
            json.writeEndObject();
            BytePath root = snapshot.origin().root();
            if (!top.directory()) {
                // Ncdu wants a directory at the top, so a single file is shown in its parent.
                byte[] path = root.toBytes();
                json.writeStartArray();
                json.writeStartObject();
                json.writeFieldName("name");
                json.writeUTF8String(
                        path, 0, Math.min(path.length, Math.max(1, PathOrder.nameStart(path, path.length) - 1)));
                json.writeEndObject();
            }
            BitSet bound = BindMounts.fileSystemsIn(tree, inner.companion());
            BytePath topName = top.directory() ? root : root.name();
            tree.traverse(
                    top,
                    _ -> true,
                    Integer.MAX_VALUE,
                    new NcduExport(json, snapshot.cursor(), topName, new ArrayDeque<>(), bound));
            if (!top.directory()) {
                json.writeEndArray();
            }
            json.writeEndArray();
            json.writeRaw('\n');
        }
    }

    @Override
    public boolean enter(Node node, int depth, boolean last) throws IOException {
        if (node.directory()) {
            json.writeStartArray();
        }
        json.writeStartObject();
        // The bytes go out as they are, UTF-8 or not, which is what ncdu itself writes.
        byte[] name = depth == 0 ? root.toBytes() : node.path();
        int nameStart = depth == 0 ? 0 : node.nameStart();
        json.writeFieldName("name");
        json.writeUTF8String(name, nameStart, name.length - nameStart);
        int device = devices.isEmpty() ? 0 : devices.getFirst();
        if (node.index() != TreeNodes.IMPLIED) {
            entry.moveTo(node.index());
            json.writeNumberField("asize", entry.sizeBytes());
            json.writeNumberField("dsize", entry.hasDetails() ? entry.details().diskBytes() : entry.sizeBytes());
            if (entry.hasDetails()) {
                device = writeIdentity(entry.details(), node.directory(), device);
                writeId("uid", entry.details().ownerId());
                writeId("gid", entry.details().groupId());
            }
            json.writeNumberField("mode", new FileMode(entry.modeBits()).toPosix());
            json.writeNumberField("mtime", Math.max(0, entry.modifiedSeconds()));
            if (!node.directory() && entry.type() != FileType.REGULAR_FILE) {
                json.writeBooleanField("notreg", true);
            }
        }
        json.writeEndObject();
        if (node.directory()) {
            devices.push(device);
        }
        return true;
    }

    /** Writes what ncdu needs to count a file with several links once, and returns the entry's device. */
    private int writeIdentity(EntryDetails details, boolean directory, int parentDevice) throws IOException {
        // Devices need only differ from each other, and 0 is what ncdu assumes where none is given.
        int device = details.fileSystem() + 1;
        if (device != parentDevice) {
            json.writeNumberField("dev", device);
        }
        boolean mayHaveOtherNames = details.linkCount() > 1 || boundFileSystems.get(details.fileSystem());
        if (!directory && mayHaveOtherNames && details.inode() != 0) {
            json.writeFieldName("ino");
            json.writeNumber(Long.toUnsignedString(details.inode()));
            json.writeBooleanField("hlnkc", true);
            if (!boundFileSystems.get(details.fileSystem())) {
                json.writeNumberField("nlink", details.linkCount());
            }
        }
        return device;
    }

    /** Ncdu 1.18 stops reading at an ID of more than 31 bits, such as some NFS servers give to nobody. */
    private void writeId(String field, long id) throws IOException {
        if (id <= Integer.MAX_VALUE) {
            json.writeNumberField(field, id);
        }
    }

    @Override
    public void leave(Node directory) throws IOException {
        devices.pop();
        json.writeEndArray();
    }
}
