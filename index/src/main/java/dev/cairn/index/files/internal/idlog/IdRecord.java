package dev.cairn.index.files.internal.idlog;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.files.internal.tree.RawId;
import dev.cairn.index.files.internal.tree.ReservedNames;
import dev.cairn.index.internal.log.RecordBuffer;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One record of the log of IDs: a byte for its kind; three IDs, each a u32 slot, a u16 length and a name; and, if it is
 * known, the three u64 of a fingerprint. An ID that the kind does not use is the root's.
 *
 * @param item the item that the record is about
 * @param newId the item's ID after a move
 * @param parent the item's parent after an addition or a move
 */
public record IdRecord(byte kind, RawId item, RawId newId, RawId parent, Fingerprint fingerprint) {
    /** An addition of a lost item's ID brings that item back. */
    private static final byte ADD_FILE = 1;

    private static final byte ADD_DIRECTORY = 2;

    /** Frees the slots of an item and of all that is present below it, or the slot of a lost item. */
    private static final byte REMOVE = 3;

    private static final byte MOVE = 4;

    /** A move is about to be tried. If this is the last record, the next opening asks the disk how it went. */
    static final byte WILL_MOVE = 5;

    /** An item has vanished from outside, with all below it. */
    private static final byte LOSE = 6;

    private static final byte SET_FINGERPRINT = 7;

    /** A checkpoint repeats the lost items with this kind and the next. */
    private static final byte ADD_LOST_FILE = 8;

    private static final byte ADD_LOST_DIRECTORY = 9;
    private static final byte FORGET_ALL_LOST = 10;

    private static final RawId UNUSED = RawId.ROOT;

    /** The parent of a placeless item. */
    private static final RawId NOWHERE = new RawId(new byte[0], 1);

    public static IdRecord add(RawId id, RawId parent, boolean directory, Fingerprint fingerprint) {
        return new IdRecord(directory ? ADD_DIRECTORY : ADD_FILE, id, UNUSED, parent, fingerprint);
    }

    public static IdRecord move(RawId id, RawId newId, RawId parent) {
        return new IdRecord(MOVE, id, newId, parent, Fingerprint.NONE);
    }

    public static IdRecord remove(RawId id) {
        return new IdRecord(REMOVE, id, UNUSED, UNUSED, Fingerprint.NONE);
    }

    public static IdRecord lose(RawId id) {
        return new IdRecord(LOSE, id, UNUSED, UNUSED, Fingerprint.NONE);
    }

    public static IdRecord setFingerprint(RawId id, Fingerprint fingerprint) {
        return new IdRecord(SET_FINGERPRINT, id, UNUSED, UNUSED, fingerprint);
    }

    /** Keeps an ID from being given out, by adding a lost item that has no place and no fingerprint. */
    public static IdRecord reserve(RawId id, boolean directory) {
        return new IdRecord(directory ? ADD_LOST_DIRECTORY : ADD_LOST_FILE, id, UNUSED, NOWHERE, Fingerprint.NONE);
    }

    public static IdRecord forgetAllLost() {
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

    /** For a move, the record that announces it beforehand. */
    public IdRecord asAnnouncement() {
        return withKind(WILL_MOVE);
    }

    /** For the announcement of a move, the record of the move itself. */
    public IdRecord asMove() {
        return withKind(MOVE);
    }

    public boolean onlySetsFingerprint() {
        return kind == SET_FINGERPRINT;
    }

    private IdRecord withKind(byte otherKind) {
        return new IdRecord(otherKind, item, newId, parent, fingerprint);
    }

    byte[] encode() {
        int names = item.name().length + newId.name().length + parent.name().length;
        ByteBuffer out = ByteBuffer.allocate(1 + 3 * 6 + names + (fingerprint.isKnown() ? Fingerprint.BYTES : 0))
                .order(ByteOrder.LITTLE_ENDIAN);
        out.put(kind);
        for (RawId id : List.of(item, newId, parent)) {
            out.putInt(id.slot()).putShort((short) id.name().length).put(id.name());
        }
        if (fingerprint.isKnown()) {
            out.putLong(fingerprint.inode())
                    .putLong(fingerprint.createdEpochNanos())
                    .putLong(fingerprint.stamp());
        }
        return out.array();
    }

    /** Returns null if the bytes are not a valid record. */
    public static @Nullable IdRecord decode(RecordBuffer record) {
        ByteBuffer in = record.fields().slice(0, record.length()).order(ByteOrder.LITTLE_ENDIAN);
        try {
            IdRecord decoded = new IdRecord(in.get(), id(in), id(in), id(in), fingerprint(in));
            return decoded.isValid() && !in.hasRemaining() ? decoded : null;
        } catch (BufferUnderflowException truncated) {
            return null;
        }
    }

    private static RawId id(ByteBuffer in) {
        int slot = in.getInt() & Integer.MAX_VALUE;
        byte[] name = new byte[in.getShort() & Short.MAX_VALUE];
        in.get(name);
        return new RawId(name, slot);
    }

    private static Fingerprint fingerprint(ByteBuffer in) {
        return in.hasRemaining() ? new Fingerprint(in.getLong(), in.getLong(), in.getLong()) : Fingerprint.NONE;
    }

    private boolean isValid() {
        return switch (kind) {
            case ADD_FILE, ADD_DIRECTORY -> isAllowed(item, parent.name().length == 0);
            case MOVE, WILL_MOVE -> isAllowed(newId, parent.name().length == 0);
            case REMOVE, LOSE, ADD_LOST_FILE, ADD_LOST_DIRECTORY -> isAllowed(item, false);
            case SET_FINGERPRINT, FORGET_ALL_LOST -> true;
            default -> false;
        };
    }

    /** A name from the log becomes part of a path, so it must be one component and not reserved. */
    private static boolean isAllowed(RawId id, boolean inRoot) {
        return RawId.isName(id.name()) && !ReservedNames.isReserved(id.name(), inRoot);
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
            int directory = isNowhere(parent) ? NONE : tree.findPresentOrLost(parent);
            int place = directory != NONE && tree.isDirectory(directory) ? directory : tree.lost.nowhere;
            tree.setFingerprint(tree.addLost(item, place, kind == ADD_LOST_DIRECTORY), fingerprint);
        }
    }

    private static boolean isNowhere(RawId parent) {
        return parent.name().length == 0 && parent.slot() == NOWHERE.slot();
    }

    private void applyMove(ItemTree tree) {
        int subject = tree.find(item);
        int directory = tree.find(parent);
        int holder = tree.find(newId);
        if (subject != NONE
                && directory != NONE
                && tree.isDirectory(directory)
                && tree.child(directory, newId.name()) == NONE
                && (holder == subject || holder == NONE)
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
}
