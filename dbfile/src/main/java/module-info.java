/** Memory-mapped snapshots of whole directory trees, in the ajfs format. */
module dev.cairn.dbfile {
    requires static org.jspecify;
    requires com.fasterxml.jackson.core;
    requires dev.cairn.core;
    requires org.safere;

    exports dev.cairn.dbfile;
    exports dev.cairn.dbfile.export;
    exports dev.cairn.dbfile.query;
    exports dev.cairn.dbfile.scan;
}
