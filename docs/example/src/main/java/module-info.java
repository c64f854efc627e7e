/** A small object server. */
module dev.cairn.example {
    requires dev.cairn.dbfile;
    requires dev.cairn.index;
    requires jdk.httpserver;
}
