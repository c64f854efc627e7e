package dev.cairn.jmh.harness;

/** A program that does nothing, to compare Cairn's start-up time with that of a bare JVM. */
public final class EmptyMain {
    private EmptyMain() {}

    public static void main(String[] args) {}
}
