package dev.cairn.tools;

/** A test of the launcher itself, which must see it choose the JVM's options unaided. */
abstract class LauncherCase extends ShellCase {
    @Override
    String javaOptions() {
        return "";
    }
}
