package dev.cairn.jmh.harness;

/** How much data and time a run gets. */
public enum Scale {
    FULL("At the sizes that the targets are stated for."),
    QUICK(
            "A quick run, on smaller data and with fewer repeats than the targets are stated for. Start-up is subtracted from the times of commands."),
    SMOKE("Only enough to see that every benchmark works: the figures mean nothing.");

    private final String notice;

    Scale(String notice) {
        this.notice = notice;
    }

    /** What a reader of the results should know. */
    public String notice() {
        return notice;
    }

    public int pick(int full, int quick, int smoke) {
        return switch (this) {
            case FULL -> full;
            case QUICK -> quick;
            case SMOKE -> smoke;
        };
    }
}
