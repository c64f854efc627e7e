package dev.cairn.jmh.report;

import java.util.List;

/** Draws latency by percentile on logarithmic axes: each step to the right adds a nine (90%, 99%, 99.9%). */
final class LatencyChart {
    private static final List<String> PERCENTILES = List.of("0%", "90%", "99%", "99.9%", "99.99%", "99.999%");
    private static final List<String> TIMES =
            List.of("100 ns", "1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s");
    private static final List<String> COLOURS = List.of(Svg.BLUE, Svg.ORANGE, Svg.GREEN, Svg.GREY);
    private static final int LEFT = 70;
    private static final int TOP = 40;
    private static final int WIDTH = 640;
    private static final int HEIGHT = 315;

    private LatencyChart() {}

    static String draw(List<LatencyCurve> curves) {
        Svg svg = new Svg(LEFT + WIDTH + 40, TOP + HEIGHT + 34);
        svg.label(LEFT, 18, "start", Svg.INK, "Lookup latency from the intended start, by percentile");
        for (int nines = 0; nines < PERCENTILES.size(); nines++) {
            double x = x(100 - 100 / Math.pow(10, nines));
            svg.line(x, TOP, x, TOP + HEIGHT, Svg.GRID, 1);
            svg.label(x, TOP + HEIGHT + 16, "middle", Svg.INK, PERCENTILES.get(nines));
        }
        for (int decade = 0; decade < TIMES.size(); decade++) {
            double y = y(100 * Math.pow(10, decade));
            svg.line(LEFT, y, LEFT + WIDTH, y, Svg.GRID, 1);
            svg.label(LEFT - 8, y, "end", Svg.INK, TIMES.get(decade));
        }
        for (int i = 0; i < curves.size(); i++) {
            drawCurve(svg, curves.get(i), COLOURS.get(i % COLOURS.size()), TOP + 14 + 18 * i);
        }
        return svg.finish();
    }

    private static void drawCurve(Svg svg, LatencyCurve curve, String colour, int legendY) {
        svg.line(LEFT + 12, legendY, LEFT + 32, legendY, colour, 2);
        svg.label(LEFT + 40, legendY, "start", Svg.INK, curve.name());
        for (int i = 1; i < curve.points().size(); i++) {
            LatencyCurve.Point from = curve.points().get(i - 1);
            LatencyCurve.Point to = curve.points().get(i);
            svg.line(x(from.percentile()), y(from.nanoseconds()), x(to.percentile()), y(to.nanoseconds()), colour, 2);
        }
    }

    private static double x(double percentile) {
        return LEFT + WIDTH * Math.log10(100 / (100 - percentile)) / (PERCENTILES.size() - 1);
    }

    private static double y(double nanoseconds) {
        int decades = TIMES.size() - 1;
        return TOP + HEIGHT - HEIGHT * Math.clamp(Math.log10(nanoseconds / 100), 0, decades) / decades;
    }
}
