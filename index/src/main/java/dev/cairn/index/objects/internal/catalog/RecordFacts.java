package dev.cairn.index.objects.internal.catalog;

import dev.cairn.index.internal.log.RecordBuffer;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.ItemHashes;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Key;
import java.nio.ByteBuffer;

/** All that the catalog needs to know of a record. One instance is filled again and again, so as to make no garbage. */
public final class RecordFacts {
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
    public void describe(ItemBuffer item) {
        if (item.isEmpty()) {
            location = ItemBuffer.NOWHERE;
            storedKind = ItemRecord.REMOVAL;
            payloadBytes = 0;
            listedHash = 0;
            stateHash = 0;
        } else {
            describe(item.location(), item.fields(), ItemRecord.storedKind(item.fields()), item.payloadBytes());
        }
        guessed = !item.isEmpty() && item.hasLostLabel();
    }

    public void describe(long newLocation, RecordBuffer record) {
        describe(newLocation, record.fields(), ItemRecord.storedKind(record.fields()), record.length());
    }

    /** Describes a record. If the kind says that it is lost, only its label is read. */
    public void describe(long newLocation, ByteBuffer record, byte kind, int length) {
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

    public Key key() {
        return new Key(high, low, shard);
    }

    public boolean hasKey(long otherHigh, long otherLow, int otherShard) {
        return high == otherHigh && low == otherLow && shard == otherShard;
    }

    public long location() {
        return location;
    }

    public void setLocation(long newLocation) {
        location = newLocation;
    }

    public byte kind() {
        return ItemRecord.kindOf(storedKind);
    }

    /** Whether the key has an item while this is its record. */
    public boolean isItem() {
        return kind() != ItemRecord.REMOVAL;
    }

    boolean isLostItem() {
        return isItem() && ItemRecord.isLost(storedKind);
    }
}
