package dev.cairn.index.objects.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cairn.index.objects.internal.record.ItemHistory.Deletion;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads the history at the end of an item's record. It is empty for an item that is just what one commit
 * made it, as most are. Otherwise it is the deletion, and then each contribution.
 *
 * <pre>
 * deletion      u64 timestamp | rank
 * contribution  u64 timestamp | rank | u64 fingerprint | i32 length | headers
 * rank          u64 sequence  | i32 length | text
 * </pre>
 *
 * Headers with the length -1 are the same as the item's metadata.
 */
final class HistoryCodec {
    static final int MAX_BYTES = 4 << 20;

    private static final int SAME_AS_METADATA = -1;

    private HistoryCodec() {}

    /** Throws {@link IllegalArgumentException} if the history is too large, which that of a tombstone never is. */
    static byte[] encode(ItemHistory history, Headers metadata) {
        if (history.isSameAs(ItemHistory.of(history.version(), metadata))) {
            return Version.NO_BYTES;
        }
        long sizeBytes = Long.BYTES + sizeOf(history.deletion().rank());
        for (Contribution next : history.contributions()) {
            sizeBytes += 2 * Long.BYTES + sizeOf(next.rank()) + Integer.BYTES;
            sizeBytes += next.headers().equals(metadata) ? 0 : next.headers().bytes().length;
        }
        if (sizeBytes > MAX_BYTES) {
            return encode(withoutUpdates(history), metadata);
        }
        ByteBuffer out = ByteBuffer.allocate((int) sizeBytes).order(ByteOrder.LITTLE_ENDIAN);
        put(history.deletion().rank(), out.putLong(history.deletion().timestamp()));
        for (Contribution next : history.contributions()) {
            put(next.rank(), out.putLong(next.timestamp()));
            out.putLong(next.fingerprint());
            if (next.headers().equals(metadata)) {
                out.putInt(SAME_AS_METADATA);
            } else {
                out.putInt(next.headers().bytes().length).put(next.headers().bytes());
            }
        }
        return out.array();
    }

    /** A deletion must always succeed, so a tombstone whose history is too large erases even later updates. */
    private static ItemHistory withoutUpdates(ItemHistory history) {
        if (!history.version().deleted() || history.contributions().size() == 1) {
            throw new IllegalArgumentException("what an item keeps of earlier metadata may have at most 4 MiB");
        }
        Deletion ofEverything = new Deletion(history.deletion().timestamp(), history.highestRank());
        return new ItemHistory(history.version(), List.of(history.current()), ofEverything);
    }

    private static long sizeOf(Rank rank) {
        return (long) Long.BYTES + Integer.BYTES + rank.text().getBytes(UTF_8).length;
    }

    private static void put(Rank rank, ByteBuffer out) {
        byte[] text = rank.text().getBytes(UTF_8);
        out.putLong(rank.sequence()).putInt(text.length).put(text);
    }

    /** Returns null if the bytes are not a history of this version. */
    static @Nullable ItemHistory decode(Version version, Headers metadata, ByteBuffer in) {
        if (!in.hasRemaining()) {
            return ItemHistory.of(version, metadata);
        }
        try {
            in.order(ByteOrder.LITTLE_ENDIAN);
            Deletion deletion = new Deletion(in.getLong(), getRank(in));
            List<Contribution> contributions = new ArrayList<>();
            do {
                contributions.add(new Contribution(in.getLong(), getRank(in), in.getLong(), getHeaders(in, metadata)));
            } while (in.hasRemaining());
            ItemHistory history = new ItemHistory(version, List.copyOf(contributions), deletion);
            return makesSense(history) ? history : null;
        } catch (BufferUnderflowException malformed) {
            return null;
        }
    }

    private static Rank getRank(ByteBuffer in) {
        long sequence = in.getLong();
        return new Rank(new String(getBytes(in, in.getInt()), UTF_8), sequence);
    }

    private static Headers getHeaders(ByteBuffer in, Headers metadata) {
        int length = in.getInt();
        return length == SAME_AS_METADATA ? metadata : new Headers(getBytes(in, length));
    }

    private static byte[] getBytes(ByteBuffer in, int length) {
        if (length < 0 || length > Math.min(in.remaining(), Headers.MAX_BYTES)) {
            throw new BufferUnderflowException();
        }
        byte[] bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }

    private static boolean makesSense(ItemHistory history) {
        long timestamp = history.version().timestamp();
        long deleted = history.deletion().timestamp();
        boolean sound = history.current().timestamp() == timestamp
                && (history.version().deleted() ? deleted == timestamp : deleted >= 0 && deleted < timestamp);
        Contribution previous = null;
        for (Contribution next : history.contributions()) {
            byte[] headers = next.headers().bytes();
            sound &= next.timestamp() >= 0 && Headers.isWellFormed(headers, 0, headers.length);
            if (previous != null) {
                sound &= Contribution.NEWEST_FIRST.compare(previous, next) < 0
                        && !history.deletion().erases(next);
            }
            previous = next;
        }
        return sound;
    }
}
