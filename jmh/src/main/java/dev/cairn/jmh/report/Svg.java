package dev.cairn.jmh.report;

import java.util.Locale;

/** The few shapes that the charts need, on a white ground so that they show on any page. */
final class Svg {
    static final String BLUE = "#0072b2";
    static final String ORANGE = "#d55e00";
    static final String GREEN = "#009e73";
    static final String GREY = "#777777";
    static final String GRID = "#e2e2e2";
    static final String INK = "#222222";

    private final StringBuilder text = new StringBuilder();

    Svg(int width, int height) {
        add(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' width='%1$d' font-family='sans-serif'"
                        + " font-size='12'>",
                width, height);
        add("<rect width='100%%' height='100%%' fill='white'/>");
    }

    void line(double x1, double y1, double x2, double y2, String colour, double width) {
        add(
                "<path d='M%.1f %.1fL%.1f %.1f' stroke='%s' stroke-width='%.1f' stroke-linecap='round'/>",
                x1, y1, x2, y2, colour, width);
    }

    void dot(double x, double y, String colour) {
        add("<circle cx='%.1f' cy='%.1f' r='4' fill='%s'/>", x, y, colour);
    }

    /** The anchor is start, middle or end, and {@code y} is the middle of the letters. */
    void label(double x, double y, String anchor, String colour, String words) {
        String escaped = words.replace("&", "&amp;").replace("<", "&lt;");
        add("<text x='%.1f' y='%.1f' text-anchor='%s' fill='%s'>%s</text>", x, y + 4, anchor, colour, escaped);
    }

    @SuppressWarnings("AnnotateFormatMethod") // That annotation would be a dependency.
    private void add(String format, Object... values) {
        text.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    String finish() {
        return text + "</svg>\n";
    }
}
