package dev.cairn.jmh.report;

import java.util.List;

/** Rows on one logarithmic scale on which further right is better. */
final class RatioChart {
    private static final int LABELS_WIDTH = 470;
    private static final int PLOT_WIDTH = 480;
    private static final int TOP = 64;
    private static final int ROW_HEIGHT = 18;

    /** The scale runs from this many doublings slower to as many faster. */
    private static final int DOUBLINGS = 5;

    private RatioChart() {}

    static String draw(List<Row> rows) {
        int bottom = TOP + rows.size() * ROW_HEIGHT;
        Svg svg = new Svg(LABELS_WIDTH + PLOT_WIDTH + 30, bottom + 10);
        drawScale(svg, bottom);
        for (int i = 0; i < rows.size(); i++) {
            drawRow(svg, rows.get(i), TOP + (i + 0.5) * ROW_HEIGHT);
        }
        return svg.finish();
    }

    private static void drawScale(Svg svg, int bottom) {
        for (int step = -DOUBLINGS; step <= DOUBLINGS; step++) {
            double x = x(Math.pow(2, step));
            svg.line(x, TOP, x, bottom, step == 0 ? Svg.GREY : Svg.GRID, 1);
            svg.label(x, TOP - 12, "middle", Svg.INK, (1 << Math.abs(step)) + "×");
        }
        svg.label(x(1) - 20, 26, "end", Svg.INK, "← Cairn takes more");
        svg.label(x(1) + 20, 26, "start", Svg.INK, "the peer takes more →");
        svg.dot(20, 26, Svg.BLUE);
        svg.label(30, 26, "start", Svg.INK, "met");
        svg.dot(80, 26, Svg.ORANGE);
        svg.label(90, 26, "start", Svg.INK, "missed");
        svg.line(160, 20, 160, 32, Svg.INK, 2);
        svg.label(168, 26, "start", Svg.INK, "target");
        svg.line(230, 20, 230, 32, Svg.GREEN, 2);
        svg.label(238, 26, "start", Svg.INK, "stretch");
        svg.dot(310, 26, Svg.GREY);
        svg.label(320, 26, "start", Svg.INK, "no target");
    }

    private static void drawRow(Svg svg, Row row, double y) {
        Target target = row.target();
        String colour = !target.isSet() ? Svg.GREY : row.meetsTarget() ? Svg.BLUE : Svg.ORANGE;
        svg.label(LABELS_WIDTH - 10, y, "end", Svg.INK, row.work() + " / " + row.peerName());
        svg.line(x(1), y, x(row.advantage()), y, Svg.GRID, 1);
        svg.line(x(target.asAdvantage(row.low())), y, x(target.asAdvantage(row.high())), y, colour, 2);
        svg.dot(x(row.advantage()), y, colour);
        drawMark(svg, target, target.bound(), y, Svg.INK);
        drawMark(svg, target, target.stretch(), y, Svg.GREEN);
    }

    private static void drawMark(Svg svg, Target target, double limit, double y, String colour) {
        if (limit != 0) {
            double x = x(target.asAdvantage(limit));
            svg.line(x, y - 6, x, y + 6, colour, 2);
        }
    }

    private static double x(double advantage) {
        double doublings = Math.clamp(Math.log(advantage) / Math.log(2), -DOUBLINGS, DOUBLINGS);
        return LABELS_WIDTH + PLOT_WIDTH * (doublings + DOUBLINGS) / (2 * DOUBLINGS);
    }
}
