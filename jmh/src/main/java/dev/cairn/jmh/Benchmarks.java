package dev.cairn.jmh;

import dev.cairn.jmh.harness.Report;
import dev.cairn.jmh.harness.Scale;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the suites that the arguments name, or all of them, and prints one table. */
public final class Benchmarks {
    private static final Map<String, Suite> SUITES = new LinkedHashMap<>();

    static {
        SUITES.put("codec", CodecSuite::run);
        SUITES.put("scan-walk", ScanSuite::walk);
        SUITES.put("scan-hash", ScanSuite::hash);
        SUITES.put("read-commands", ReadSuite::commands);
        SUITES.put("read-calls", ReadSuite::calls);
        SUITES.put("query-commands", QuerySuite::commands);
        SUITES.put("query-regex", QuerySuite::regex);
        SUITES.put("update", QuerySuite::update);
        SUITES.put("store-lookups", StoreSuite::lookups);
        SUITES.put("store-commits", StoreSuite::commits);
        SUITES.put("store-scale", StoreSuite::scale);
        SUITES.put("files", FilesSuite::run);
        SUITES.put("wide", WideSuite::run);
    }

    private interface Suite {
        void run(Scale scale, Report report) throws IOException;
    }

    private Benchmarks() {}

    public static void main(String[] args) throws IOException {
        Scale scale = Scale.FULL;
        List<String> names = new ArrayList<>();
        for (String arg : args) {
            if (arg.equals("--quick") || arg.equals("--smoke")) {
                scale = arg.equals("--quick") ? Scale.QUICK : Scale.SMOKE;
            } else if (SUITES.keySet().stream().anyMatch(name -> name.startsWith(arg))) {
                names.add(arg);
            } else {
                System.err.println("Usage: jmh/run [--quick | --smoke] [NAME...], with names from " + SUITES.keySet());
                System.exit(2);
            }
        }
        Report report = new Report();
        for (Map.Entry<String, Suite> suite : SUITES.entrySet()) {
            if (names.isEmpty() || names.stream().anyMatch(suite.getKey()::startsWith)) {
                System.err.println(suite.getKey());
                suite.getValue().run(scale, report);
            }
        }
        System.out.print(report.table());
    }
}
