package dev.cairn.index.objects;

import java.nio.ByteBuffer;

/** All that the catalog needs to know of a record, apart from its key. It is filled again and again, to spare garbage. */
final class RecordFacts {
    long location;
    byte storedKind;
    int payloadBytes;

    /** What the record adds to its partition's two digests, or 0 if it is lost. */
    long listedHash;

    long stateHash;

    /** Whether the label is lost too, so that the kind and the length may not be those that were counted. */
    boolean guessed;

    /** Describes the item in a holder. An empty one counts as removed. */
    void describe(ItemHolder item) {
        if (item.isEmpty()) {
            set(ItemHolder.NOWHERE, ItemRecord.REMOVAL, 0, 0, 0);
        } else {
            ByteBuffer record = item.record.fields();
            describe(item.location, record, record.get(ItemRecord.KIND), item.payloadBytes());
            guessed = item.isLost() && item.timestamp() == ItemRecord.UNKNOWN_TIMESTAMP;
        }
    }

    /** Describes a record, which is not read if its kind says that it is lost. */
    void describe(long newLocation, ByteBuffer record, byte kind, int length) {
        if (ItemRecord.isLost(kind)) {
            set(newLocation, kind, length, 0, 0);
        } else {
            long listed = ItemHashes.listed(record);
            set(newLocation, kind, length, listed, ItemHashes.state(listed, record, length));
        }
    }

    void set(long newLocation, byte kind, int length, long listed, long state) {
        location = newLocation;
        storedKind = kind;
        payloadBytes = length;
        listedHash = listed;
        stateHash = state;
        guessed = false;
    }

    byte kind() {
        return ItemRecord.kindOf(storedKind);
    }

    /** Whether the key has an item while this is its record. */
    boolean isItem() {
        return kind() != ItemRecord.REMOVAL;
    }

    boolean isLostItem() {
        return isItem() && ItemRecord.isLost(storedKind);
    }
}
