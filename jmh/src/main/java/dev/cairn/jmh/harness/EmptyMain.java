package dev.cairn.jmh.harness;

/** The peer for start-up. */
public final class EmptyMain {
    private EmptyMain() {}

    public static void main(String[] args) {}
}
