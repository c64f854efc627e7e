package dev.cairn.index.files;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.FileDatabaseException.Problem;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.files.internal.tree.RawId;
import java.util.Arrays;

/**
 * Identifies an item of a {@link FileDatabase}, whichever directory it is in. An ID is the item's file name and a slot:
 * a number that tells apart the items of that name. Here two files are called {@code notes.txt}:
 *
 * {@snippet :
 * ItemId drafts = db.writeNew(ItemId.id("drafts"), ItemId.databaseId());
 * db.writeNew(ItemId.id("notes.txt"), ItemId.databaseId());
 * db.writeNew(ItemId.withIndex("notes.txt", 1), drafts);
 * Path second = db.locateRelative(ItemId.withIndex("notes.txt", 1));
 * }
 *
 * <p>IDs are immutable. They sort by the bytes of the name, and then by slot. In a name, a byte that is not UTF-8
 * stands as the lone surrogate U+DC00 plus its value.
 */
public final class ItemId implements Comparable<ItemId> {
    private static final int MAX_NAME_BYTES = 255;
    private static final ItemId DATABASE = new ItemId(new byte[0], 0);

    private final byte[] name;
    private final int index;

    /** Keeps the array without copying it, so the caller must not change it afterwards. */
    ItemId(byte[] name, int index) {
        this.name = name;
        this.index = index;
    }

    /**
     * The ID with slot 0 of a name.
     *
     * @throws FileDatabaseException if the name is not a single file name of at most 255 bytes, or is {@code .} or
     *     {@code ..}
     */
    public static ItemId id(String name) {
        return withIndex(name, 0);
    }

    /**
     * The ID with a given slot of a name. No item need have it yet.
     *
     * @param index the slot
     * @throws FileDatabaseException if the name is not a single file name of at most 255 bytes, or is {@code .} or
     *     {@code ..}
     * @throws IllegalArgumentException if the slot is negative
     */
    public static ItemId withIndex(String name, int index) {
        if (index < 0) {
            throw new IllegalArgumentException("negative index " + index);
        }
        return new ItemId(checkedName(name), index);
    }

    /** The ID of the root directory of any database. Its name is empty. */
    public static ItemId databaseId() {
        return DATABASE;
    }

    static byte[] checkedName(String name) {
        try {
            byte[] bytes = PathBytes.encode(name);
            if (bytes.length <= MAX_NAME_BYTES && RawId.isName(bytes)) {
                return bytes;
            }
        } catch (IllegalArgumentException loneSurrogate) {
            // Refused below, like any other bad name.
        }
        throw new FileDatabaseException(Problem.INVALID_NAME, "'" + name + "' is not a single file name");
    }

    /** The file name, with its extension. */
    public String name() {
        return PathBytes.decode(name);
    }

    /** The slot, which tells this item from others of the same name. It is never negative. */
    public int index() {
        return index;
    }

    /** The name's own array, not a copy. The caller must not change it. */
    byte[] nameBytes() {
        return name;
    }

    static ItemId of(RawId id) {
        return new ItemId(id.name(), id.slot());
    }

    static ItemId of(ItemTree tree, int item) {
        return item == tree.root ? DATABASE : new ItemId(tree.name(item), tree.slot(item));
    }

    RawId raw() {
        return new RawId(name, index);
    }

    /** Where the extension's dot is, or -1. A dot that begins a name starts no extension. */
    static int extensionDot(String name) {
        return name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : -1;
    }

    @Override
    public int compareTo(ItemId other) {
        int order = Arrays.compareUnsigned(name, other.name);
        return order != 0 ? order : Integer.compare(index, other.index);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ItemId id && index == id.index && Arrays.equals(name, id.name);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(name) + index;
    }

    @Override
    public String toString() {
        return raw().toString();
    }
}
