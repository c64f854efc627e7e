package dev.cairn.jmh.harness;

/** The peer for start-up. */
public final class Nothing {
    private Nothing() {}

    public static void main(String[] args) {}
}
