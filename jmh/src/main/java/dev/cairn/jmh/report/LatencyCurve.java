package dev.cairn.jmh.report;

import java.util.List;

/** How long one contender's requests took, by percentile. */
public record LatencyCurve(String name, List<Point> points) {

    public record Point(double percentile, double nanoseconds) {}
}
