package dev.cairn.index.files;

import dev.cairn.index.internal.log.RecordBuffer;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One record of the log of IDs: a byte for its kind, and three IDs, each a u32 index, a u16 length and a name. An ID
 * that the kind does not use is the root's.
 *
 * @param item the item that is added, removed or moved
 * @param newId the item's ID after a move
 * @param parent the item's parent after an addition or a move
 */
record IdRecord(byte kind, ItemId item, ItemId newId, ItemId parent) {
    static final byte ADD_FILE = 1;
    static final byte ADD_DIRECTORY = 2;
    static final byte REMOVE = 3;
    static final byte MOVE = 4;

    /**
     * A move is about to be tried. This matters only as the last record, when {@link MoveRecovery} asks the disk how it
     * went.
     */
    static final byte WILL_MOVE = 5;

    static IdRecord add(ItemId id, ItemId parent, boolean directory) {
        return new IdRecord(directory ? ADD_DIRECTORY : ADD_FILE, id, ItemId.databaseId(), parent);
    }

    static IdRecord remove(ItemId id) {
        return new IdRecord(REMOVE, id, ItemId.databaseId(), ItemId.databaseId());
    }

    IdRecord withKind(byte otherKind) {
        return new IdRecord(otherKind, item, newId, parent);
    }

    byte[] encode() {
        int names = item.nameBytes().length + newId.nameBytes().length + parent.nameBytes().length;
        ByteBuffer out = ByteBuffer.allocate(1 + 3 * 6 + names).order(ByteOrder.LITTLE_ENDIAN);
        out.put(kind);
        for (ItemId id : List.of(item, newId, parent)) {
            out.putInt(id.index()).putShort((short) id.nameBytes().length).put(id.nameBytes());
        }
        return out.array();
    }

    /** Returns null if the bytes are not a valid record. */
    static @Nullable IdRecord decode(RecordBuffer record) {
        ByteBuffer in = record.fields().slice(0, record.length()).order(ByteOrder.LITTLE_ENDIAN);
        try {
            IdRecord decoded = new IdRecord(in.get(), id(in), id(in), id(in));
            return decoded.isValid() && !in.hasRemaining() ? decoded : null;
        } catch (BufferUnderflowException truncated) {
            return null;
        }
    }

    /**
     * Checks the kind and the name. A name from the log becomes part of a path, so it must be one component and not
     * reserved.
     */
    private boolean isValid() {
        byte[] name = (kind >= MOVE ? newId : item).nameBytes();
        return kind >= ADD_FILE
                && kind <= WILL_MOVE
                && ItemId.isName(name)
                && !ReservedNames.isReserved(name, parent.nameBytes().length == 0 && kind != REMOVE);
    }

    private static ItemId id(ByteBuffer in) {
        int index = in.getInt() & Integer.MAX_VALUE;
        byte[] name = new byte[in.getShort() & Short.MAX_VALUE];
        in.get(name);
        return new ItemId(name, index);
    }

    /**
     * Makes the change, unless it does not fit the tree. Such a record is ignored, because it is either a repeat from a
     * checkpoint or depends on a record that was lost to damage.
     */
    void applyTo(ItemTree tree) {
        int subject = tree.find(item);
        int directory = tree.find(parent);
        if (subject == tree.root || directory == ItemCells.NONE || !tree.isDirectory(directory)) {
            return;
        }
        if (subject == ItemCells.NONE) {
            if (kind <= ADD_DIRECTORY && tree.child(directory, item.nameBytes()) == ItemCells.NONE) {
                tree.add(item, directory, kind == ADD_DIRECTORY);
            }
        } else if (kind == REMOVE) {
            tree.remove(subject);
        } else if (kind == MOVE
                && (newId.equals(item) || tree.find(newId) == ItemCells.NONE)
                && tree.child(directory, newId.nameBytes()) == ItemCells.NONE
                && !tree.isWithin(directory, subject)) {
            tree.move(subject, newId, directory);
        }
    }
}
