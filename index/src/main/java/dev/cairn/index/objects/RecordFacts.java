package dev.cairn.index.objects;

import dev.cairn.index.internal.log.RecordBuffer;
import java.nio.ByteBuffer;

/** All that the catalog needs to know of a record. One instance is filled again and again, so as to make no garbage. */
final class RecordFacts {
    long high;
    long low;
    int shard;
    long location;
    byte storedKind;
    int payloadBytes;

    /** What the record adds to its partition's two digests, or 0 if it is lost. */
    long listedHash;

    long stateHash;

    /** Whether the label is lost too, so that the kind and the length may not be those that were counted. */
    boolean guessed;

    /** Describes the item in a buffer. An empty buffer counts as a removal, of no particular key. */
    void describe(ItemBuffer item) {
        if (item.isEmpty()) {
            describeNothing();
        } else {
            describe(item.location(), item.fields(), ItemRecord.storedKind(item.fields()), item.payloadBytes());
            guessed = item.hasLostLabel();
        }
    }

    private void describeNothing() {
        location = ItemBuffer.NOWHERE;
        storedKind = ItemRecord.REMOVAL;
        payloadBytes = 0;
        listedHash = 0;
        stateHash = 0;
        guessed = false;
    }

    /** Describes a whole record. */
    void describe(long newLocation, RecordBuffer record) {
        describe(newLocation, record.fields(), ItemRecord.storedKind(record.fields()), record.length());
    }

    /** Describes a record. If the kind says that it is lost, only its label is read. */
    void describe(long newLocation, ByteBuffer record, byte kind, int length) {
        high = ItemRecord.high(record);
        low = ItemRecord.low(record);
        shard = ItemRecord.shard(record);
        location = newLocation;
        storedKind = kind;
        payloadBytes = length;
        listedHash = ItemRecord.isLost(kind) ? 0 : ItemHashes.listed(record);
        stateHash = ItemRecord.isLost(kind) ? 0 : ItemHashes.state(listedHash, record, length);
        guessed = false;
    }

    Key key() {
        return new Key(high, low, shard);
    }

    boolean hasKey(long otherHigh, long otherLow, int otherShard) {
        return high == otherHigh && low == otherLow && shard == otherShard;
    }

    long location() {
        return location;
    }

    void setLocation(long newLocation) {
        location = newLocation;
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
