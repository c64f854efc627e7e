package dev.cairn.tools.cli;

/** Fits progress on one row of a terminal, since a carriage return cannot take back a line that has wrapped. */
final class StatusLine {
    private static final String WRAP_OFF = "\033[?7l";
    private static final String WRAP_ON = "\033[?7h";
    private static final String BETWEEN_FIGURES = ", ";

    private StatusLine() {}

    /** The text must have no control characters. If the width is unknown, the terminal is asked to do the cutting. */
    static String fit(String text, int columns) {
        if (columns == TerminalWidth.UNKNOWN) {
            return WRAP_OFF + text + WRAP_ON;
        }
        // Some terminals wrap as soon as the last column is written.
        int end = endOfWhatFits(text, columns - 1);
        if (end == text.length()) {
            return text;
        }
        // Half a number would read as a smaller one, so whole figures go first, and then whole words.
        int boundary = text.lastIndexOf(BETWEEN_FIGURES, end);
        if (boundary < 0) {
            boundary = text.lastIndexOf(' ', end);
        }
        return text.substring(0, boundary < 0 ? end : boundary);
    }

    /** Terminals disagree on which characters are wide, so all but ASCII count as two columns. */
    private static int endOfWhatFits(String text, int columns) {
        int end = 0;
        int used = 0;
        while (end < text.length()) {
            int character = text.codePointAt(end);
            used += character < 0x80 ? 1 : 2;
            if (used > columns) {
                break;
            }
            end += Character.charCount(character);
        }
        return end;
    }
}
