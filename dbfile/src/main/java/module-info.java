/** Memory-mapped snapshots of whole directory trees, in the ajfs format. */
module dev.cairn.dbfile {
    requires static org.jspecify;
    requires dev.cairn.core;
    requires org.safere;

    exports dev.cairn.dbfile;
    exports dev.cairn.dbfile.export;
    exports dev.cairn.dbfile.query;
    exports dev.cairn.dbfile.scan;
}
