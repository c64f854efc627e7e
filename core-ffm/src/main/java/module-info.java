/** The ID-to-path codec, and the file system layer under Cairn's other modules. */
@SuppressWarnings("module") // The modules named below are compiled after this one.
module dev.cairn.core {
    requires static org.jspecify;

    exports dev.cairn.core;
    exports dev.cairn.core.internal.bytes to
            dev.cairn.dbfile,
            dev.cairn.index;
    exports dev.cairn.core.internal.function to
            dev.cairn.dbfile,
            dev.cairn.index;
    exports dev.cairn.core.internal.io to
            dev.cairn.dbfile,
            dev.cairn.index;
    exports dev.cairn.core.internal.memory to
            dev.cairn.dbfile,
            dev.cairn.index;
    exports dev.cairn.core.internal.tree to
            dev.cairn.dbfile,
            dev.cairn.index;
}
