package dev.cairn.core.internal.memory;

import dev.cairn.core.internal.tree.DirectoryReader;
import java.lang.foreign.MemorySegment;

/** Controls how much of a mapped file the kernel reads when one page of it is touched, which can be megabytes. */
public final class ReadAhead {
    private ReadAhead() {}

    /** Has only the touched pages read. It does nothing without native access. The mapping must stay open meanwhile. */
    public static void turnOff(MemorySegment mapping) {
        if (DirectoryReader.isNativeAvailable()) {
            LinuxMemory.advise(mapping.address(), mapping.byteSize(), LinuxMemory.MADV_RANDOM);
        }
    }
}
