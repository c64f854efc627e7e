package dev.cairn.core;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/** Both decoders against the plain reference, on any bytes, at the end of a segment and within one. */
public final class IdPathFuzzer {
    private IdPathFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String text = new String(input, ISO_8859_1);
        for (String around : new String[] {"", "/00/0000"}) {
            CodecProperties.checkDigits(around, text, around);
            CodecProperties.checkPath(around, text, around);
        }
    }
}
