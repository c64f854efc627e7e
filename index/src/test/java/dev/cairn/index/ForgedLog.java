package dev.cairn.index;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.internal.log.Frame;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.RecordBatch;
import dev.cairn.index.internal.log.RecordLog;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Puts records that no store would write into a log, with good checksums. */
public final class ForgedLog {
    private static final int SEGMENT_HEADER_BYTES = 36;

    private ForgedLog() {}

    public static void append(Path directory, List<byte[]> payloads) throws IOException {
        try (RecordLog log = new RecordLog(new LogFiles(Disk.system(), directory), false, 8192)) {
            log.recover((_, _) -> {});
            RecordBatch batch = new RecordBatch();
            payloads.forEach(payload -> batch.add(payload, payload.length));
            log.append(batch);
        }
    }

    /** Cuts bytes up as a segment, going by the lengths alone. */
    public static List<byte[]> payloadsOf(byte[] segment) {
        List<byte[]> payloads = new ArrayList<>();
        ByteBuffer frames = ByteBuffer.wrap(segment).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = SEGMENT_HEADER_BYTES + Frame.BYTES; at <= segment.length; ) {
            int end = Math.min(segment.length, at + frames.getChar(at - Frame.BYTES));
            payloads.add(Arrays.copyOfRange(segment, at, end));
            at = end + Frame.BYTES;
        }
        return payloads;
    }
}
