/** Crash-safe, off-heap indexes of the objects and files on a disk. */
@SuppressWarnings("requires-automatic") // Agrona names its module in its manifest.
module dev.cairn.index {
    requires static org.jspecify;
    requires com.fasterxml.jackson.databind;
    requires com.fasterxml.jackson.datatype.jdk8;
    requires com.fasterxml.jackson.datatype.jsr310;
    requires dev.cairn.core;
    requires jdk.jfr;
    requires org.agrona;

    exports dev.cairn.index;
    exports dev.cairn.index.files;
    exports dev.cairn.index.objects;
}
