package dev.cairn.index.internal.bincode;

import java.io.IOException;

/** Writes and reads the values of one declared type. Bincode stores no types, so the declaration decides the bytes. */
public interface Form {
    /** How deep values may nest. Reading and writing recurse, so without a limit they could overflow the stack. */
    int MAX_DEPTH = 128;

    /** How many elements of no bytes, such as empty records, a value may hold. A forged count could fill the heap. */
    int MAX_EMPTY_ELEMENTS = 1 << 20;

    void write(BincodeWriter out, Object value) throws IOException;

    Object read(BincodeReader in) throws IOException;
}
