package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import dev.cairn.index.internal.log.RecordBuffer;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One record of the log of IDs: a byte for its kind; three IDs, each a u32 index, a u16 length and a name; and, if it is
 * known, the three u64 of a fingerprint. An ID that the kind does not use is the root's.
 *
 * @param item the item that the record is about
 * @param newId the item's ID after a move
 * @param parent the item's parent after an addition or a move
 */
record IdRecord(byte kind, ItemId item, ItemId newId, ItemId parent, Fingerprint fingerprint) {
    /** An addition of a lost item's ID brings that item back. */
    static final byte ADD_FILE = 1;

    static final byte ADD_DIRECTORY = 2;

    /** Frees the slots of an item and of all that is present below it, or the slot of a lost item. */
    static final byte REMOVE = 3;

    static final byte MOVE = 4;

    /**
     * A move is about to be tried. This matters only as the last record, when {@link MoveRecovery} asks the disk how it
     * went.
     */
    static final byte WILL_MOVE = 5;

    /** An item has vanished from outside, with all below it. */
    static final byte LOSE = 6;

    static final byte SET_FINGERPRINT = 7;

    /** A checkpoint repeats the lost items with this kind and the next. */
    static final byte ADD_LOST_FILE = 8;

    static final byte ADD_LOST_DIRECTORY = 9;
    static final byte FORGET_ALL_LOST = 10;

    private static final ItemId UNUSED = ItemId.databaseId();

    /** The parent of a placeless item. */
    private static final ItemId NOWHERE = new ItemId(new byte[0], 1);

    static IdRecord add(ItemId id, ItemId parent, boolean directory, Fingerprint fingerprint) {
        return new IdRecord(directory ? ADD_DIRECTORY : ADD_FILE, id, UNUSED, parent, fingerprint);
    }

    static IdRecord move(ItemId id, ItemId newId, ItemId parent) {
        return new IdRecord(MOVE, id, newId, parent, Fingerprint.NONE);
    }

    static IdRecord remove(ItemId id) {
        return new IdRecord(REMOVE, id, UNUSED, UNUSED, Fingerprint.NONE);
    }

    static IdRecord lose(ItemId id) {
        return new IdRecord(LOSE, id, UNUSED, UNUSED, Fingerprint.NONE);
    }

    static IdRecord setFingerprint(ItemId id, Fingerprint fingerprint) {
        return new IdRecord(SET_FINGERPRINT, id, UNUSED, UNUSED, fingerprint);
    }

    /** Keeps a slot from use, as that of a lost item of which nothing else is known. */
    static IdRecord reserve(ItemId id, boolean directory) {
        return new IdRecord(directory ? ADD_LOST_DIRECTORY : ADD_LOST_FILE, id, UNUSED, NOWHERE, Fingerprint.NONE);
    }

    static IdRecord forgetAllLost() {
        return new IdRecord(FORGET_ALL_LOST, UNUSED, UNUSED, UNUSED, Fingerprint.NONE);
    }

    /** The record that would add an item as it is now. */
    static IdRecord restating(ItemTree tree, int item, boolean lost) {
        byte fileKind = lost ? ADD_LOST_FILE : ADD_FILE;
        byte directoryKind = lost ? ADD_LOST_DIRECTORY : ADD_DIRECTORY;
        int parent = tree.parent(item);
        return new IdRecord(
                tree.isDirectory(item) ? directoryKind : fileKind,
                tree.id(item),
                UNUSED,
                parent == tree.lost.nowhere ? NOWHERE : tree.id(parent),
                tree.fingerprint(item));
    }

    IdRecord withKind(byte otherKind) {
        return new IdRecord(otherKind, item, newId, parent, fingerprint);
    }

    byte[] encode() {
        int names = item.nameBytes().length + newId.nameBytes().length + parent.nameBytes().length;
        ByteBuffer out = ByteBuffer.allocate(1 + 3 * 6 + names + (fingerprint.isKnown() ? Fingerprint.BYTES : 0))
                .order(ByteOrder.LITTLE_ENDIAN);
        out.put(kind);
        for (ItemId id : List.of(item, newId, parent)) {
            out.putInt(id.index()).putShort((short) id.nameBytes().length).put(id.nameBytes());
        }
        if (fingerprint.isKnown()) {
            out.putLong(fingerprint.inode())
                    .putLong(fingerprint.createdEpochNanos())
                    .putLong(fingerprint.stamp());
        }
        return out.array();
    }

    /** Returns null if the bytes are not a valid record. */
    static @Nullable IdRecord decode(RecordBuffer record) {
        ByteBuffer in = record.fields().slice(0, record.length()).order(ByteOrder.LITTLE_ENDIAN);
        try {
            IdRecord decoded = new IdRecord(in.get(), id(in), id(in), id(in), fingerprint(in));
            return decoded.isValid() && !in.hasRemaining() ? decoded : null;
        } catch (BufferUnderflowException truncated) {
            return null;
        }
    }

    private static ItemId id(ByteBuffer in) {
        int index = in.getInt() & Integer.MAX_VALUE;
        byte[] name = new byte[in.getShort() & Short.MAX_VALUE];
        in.get(name);
        return new ItemId(name, index);
    }

    private static Fingerprint fingerprint(ByteBuffer in) {
        return in.hasRemaining() ? new Fingerprint(in.getLong(), in.getLong(), in.getLong()) : Fingerprint.NONE;
    }

    private boolean isValid() {
        return switch (kind) {
            case ADD_FILE, ADD_DIRECTORY -> isAllowed(item, parent.nameBytes().length == 0);
            case MOVE, WILL_MOVE -> isAllowed(newId, parent.nameBytes().length == 0);
            case REMOVE, LOSE, ADD_LOST_FILE, ADD_LOST_DIRECTORY -> isAllowed(item, false);
            case SET_FINGERPRINT, FORGET_ALL_LOST -> true;
            default -> false;
        };
    }

    /** A name from the log becomes part of a path, so it must be one component and not reserved. */
    private static boolean isAllowed(ItemId id, boolean inRoot) {
        return ItemId.isName(id.nameBytes()) && !ReservedNames.isReserved(id.nameBytes(), inRoot);
    }

    /**
     * Makes the change, unless it does not fit the tree. Such a record is ignored, because it is either a repeat from a
     * checkpoint or depends on a record that was lost to damage.
     */
    void applyTo(ItemTree tree) {
        switch (kind) {
            case ADD_FILE, ADD_DIRECTORY -> applyAddition(tree);
            case ADD_LOST_FILE, ADD_LOST_DIRECTORY -> applyLostAddition(tree);
            case MOVE -> applyMove(tree);
            case REMOVE -> applyRemoval(tree);
            case LOSE -> {
                if (tree.find(item) != NONE) {
                    tree.lose(tree.find(item));
                }
            }
            case SET_FINGERPRINT -> {
                int subject = tree.findPresentOrLost(item);
                if (subject != NONE) {
                    tree.setFingerprint(subject, fingerprint);
                }
            }
            case FORGET_ALL_LOST -> tree.lost.forgetAll();
            default -> {
                // An announcement changes nothing.
            }
        }
    }

    private void applyAddition(ItemTree tree) {
        int directory = tree.find(parent);
        if (directory != NONE && tree.isDirectory(directory) && tree.isFree(item, directory)) {
            tree.setFingerprint(tree.add(item, directory, kind == ADD_DIRECTORY), fingerprint);
        } else if (directory == NONE && fingerprint.isKnown() && isAllowed(parent, false)) {
            // The parent's record was lost to damage. As lost items, both can still be known again by a scan.
            reserve(parent, true).applyTo(tree);
            withKind(kind == ADD_DIRECTORY ? ADD_LOST_DIRECTORY : ADD_LOST_FILE).applyTo(tree);
        }
    }

    private void applyLostAddition(ItemTree tree) {
        if (tree.findPresentOrLost(item) == NONE) {
            int directory = parent.equals(NOWHERE) ? NONE : tree.findPresentOrLost(parent);
            int place = directory != NONE && tree.isDirectory(directory) ? directory : tree.lost.nowhere;
            tree.setFingerprint(tree.addLost(item, place, kind == ADD_LOST_DIRECTORY), fingerprint);
        }
    }

    private void applyMove(ItemTree tree) {
        int subject = tree.find(item);
        int directory = tree.find(parent);
        if (subject != NONE
                && hasRoom(tree, directory, newId)
                && (newId.equals(item) || tree.find(newId) == NONE)
                && !tree.isWithin(directory, subject)) {
            tree.move(subject, newId, directory);
        }
    }

    private void applyRemoval(ItemTree tree) {
        if (tree.find(item) != NONE) {
            tree.remove(tree.find(item));
        } else if (tree.lost.find(item) != NONE) {
            tree.lost.forget(tree.lost.find(item));
        }
    }

    private static boolean hasRoom(ItemTree tree, int directory, ItemId id) {
        return directory != NONE && tree.isDirectory(directory) && tree.child(directory, id.nameBytes()) == NONE;
    }
}
