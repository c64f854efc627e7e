package dev.cairn.jmh.harness;

import dev.cairn.jmh.report.Samples;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Times contenders in turns, so that a drift in the machine's speed affects all alike. */
public final class Timing {
    private Timing() {}

    /** Does its work once, and returns the nanoseconds that it took, without any preparation. */
    public interface Contender {
        long time() throws IOException;
    }

    /** Returns the samples of each contender, after a first round that only warms the caches. */
    public static List<Samples> inTurns(Scale scale, Contender... contenders) throws IOException {
        return inTurns(scale, scale.pick(5, 3, 1), contenders);
    }

    public static List<Samples> inTurns(Scale scale, int rounds, Contender... contenders) throws IOException {
        if (scale != Scale.SMOKE) {
            for (Contender contender : contenders) {
                contender.time();
            }
        }
        return coldInTurns(rounds, contenders);
    }

    /** The same without the round that warms the caches. */
    public static List<Samples> coldInTurns(int rounds, Contender... contenders) throws IOException {
        List<Samples> results = Stream.of(contenders)
                .map(_ -> Samples.nanoseconds(new ArrayList<>()))
                .toList();
        for (int round = 0; round < rounds; round++) {
            for (int i = 0; i < contenders.length; i++) {
                results.get(i).values().add((double) contenders[i].time());
            }
        }
        return results;
    }
}
