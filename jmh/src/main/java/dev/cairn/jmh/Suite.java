package dev.cairn.jmh;

import dev.cairn.jmh.data.Names;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.report.Report;
import java.io.IOException;
import java.util.List;

/**
 * Benchmarks that are run together.
 *
 * @param programs the peers that must be installed, beyond coreutils and find
 */
record Suite(String name, Body body, List<String> programs) {
    static final List<Suite> ALL = List.of(
            of("codec", CodecSuite::run),
            of("scan-walk", ScanSuite::walk),
            of("scan-hash", ScanSuite::hash, "openssl", "hashdeep", "jdupes"),
            of("update", QuerySuite::update),
            of("start-up", ReadSuite::startUp),
            of("read-commands", ReadSuite::commands),
            of("read-calls", ReadSuite::calls),
            of("query-commands", QuerySuite::commands),
            of("query-regex", QuerySuite::regex),
            of("search-real", (scale, report) -> new SearchSuite(Names.SYSTEM, scale, report).run(), "plocate"),
            of("search-hex", (scale, report) -> new SearchSuite(Names.HEX, scale, report).run(), "plocate"),
            of("space", SpaceSuite::usage, "duckdb"),
            of("parquet", SpaceSuite::export),
            of("fleet", FleetSuite::run, "duckdb", "spark-sql"),
            of("wide", WideSuite::run),
            of("store-lookups", StoreSuite::lookups),
            of("store-commits", StoreSuite::commits),
            of("store-scale", StoreSuite::scale),
            of("store-opening", StoreOpeningSuite::run),
            of("store-latency", LatencySuite::run, "taskset"),
            of("store-virtual", LatencySuite::onVirtualThreads),
            of("files", FilesSuite::run),
            of("values", ValuesSuite::run));

    interface Body {
        void run(Scale scale, Report report) throws IOException;
    }

    private static Suite of(String name, Body body, String... programs) {
        return new Suite(name, body, List.of(programs));
    }
}
