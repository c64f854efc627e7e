package dev.cairn.jmh;

import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.report.Report;
import java.io.IOException;
import java.util.List;

/**
 * Benchmarks that are run together.
 *
 * @param question what a user would ask, which heads the rows in the results
 * @param programs the peers that must be installed, beyond coreutils and find
 */
record Suite(String question, String name, Body body, List<String> programs) {
    private static final String SCANS = "How long does a scan take?";
    private static final String READS = "How fast is a large snapshot read?";
    private static final String SEARCHES = "How fast is a search?";
    private static final String SPACE = "How long do du, the report and a fleet's questions take?";
    private static final String LOOKUPS = "How fast is an object looked up?";
    private static final String COMMITS = "How fast is an object committed?";
    private static final String LARGE_STORES = "What does it cost to open and hold a large store?";
    private static final String FILES = "How fast is a FileDatabase?";
    private static final String CODEC = "How fast is an ID turned into a path?";

    static final List<Suite> ALL = List.of(
            of(SCANS, "scan-walk", ScanSuite::walk, "gdu", "fdfind"),
            of(SCANS, "scan-hash", HashSuite::run, "openssl", "hashdeep", "jdupes"),
            of(SCANS, "scan-cold", ColdScanSuite::run, "gdu", "fdfind", "openssl"),
            of(SCANS, "update", ScanSuite::update),
            of(READS, "start-up", ReadSuite::startUp),
            of(READS, "read-commands", ReadSuite::commands),
            of(READS, "read-calls", ReadSuite::calls),
            of(READS, "query-commands", QuerySuite::commands),
            of(READS, "wide", WideSuite::run),
            of(SEARCHES, "query-regex", QuerySuite::regex),
            of(SEARCHES, "search-real", SearchSuite::realNames, "plocate"),
            of(SEARCHES, "search-hex", SearchSuite::hexNames, "plocate"),
            of(SPACE, "space", SpaceSuite::usage, "duckdb"),
            of(SPACE, "parquet", SpaceSuite::export),
            of(SPACE, "fleet", FleetSuite::run, "duckdb", "spark-sql"),
            of(LOOKUPS, "store-lookups", StoreSuite::lookups),
            of(LOOKUPS, "store-latency", LatencySuite::run, "taskset"),
            of(LOOKUPS, "store-virtual", LatencySuite::onVirtualThreads),
            of(COMMITS, "store-commits", StoreSuite::commits),
            of(LARGE_STORES, "store-scale", StoreSuite::scale),
            of(LARGE_STORES, "store-opening", StoreOpeningSuite::run),
            of(FILES, "files", FilesSuite::run),
            of(FILES, "values", ValuesSuite::run),
            of(CODEC, "codec", CodecSuite::run));

    interface Body {
        void run(Scale scale, Report report) throws IOException;
    }

    private static Suite of(String question, String name, Body body, String... programs) {
        return new Suite(question, name, body, List.of(programs));
    }
}
