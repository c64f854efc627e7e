package dev.cairn.tools.snapshot.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Criterion;
import dev.cairn.dbfile.query.Criterion.Case;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Checks that any text given as a search term is either refused as a bad argument or can be searched for. The first
 * byte of the input picks the kind of term.
 */
public final class SearchFuzzer {
    private static final List<Function<String, Criterion>> PARSERS = List.of(
            text -> Criterion.pathRegex(text, Criterion.Case.SENSITIVE),
            text -> Criterion.pathRegex(text, Case.INSENSITIVE),
            text -> Criterion.pathGlob(text, Criterion.Case.SENSITIVE),
            text -> Criterion.nameGlob(text, Case.INSENSITIVE),
            Criterion::digestPrefix,
            SearchTerms::size,
            SearchTerms::types,
            text -> Criterion.modifiedAfter(SearchTerms.time(text, Instant.EPOCH)));

    private static Snapshot snapshot;

    private SearchFuzzer() {}

    public static void fuzzerInitialize() throws IOException {
        snapshot = Snapshot.open(Path.of("../dbfile/src/test/formats/1/narrow.ajfs"));
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        if (input.length == 0) {
            return;
        }
        String text = BytePath.of(Arrays.copyOfRange(input, 1, input.length)).toString();
        Criterion criterion;
        try {
            criterion = PARSERS.get(Math.floorMod(input[0], PARSERS.size())).apply(text);
        } catch (IllegalArgumentException refused) {
            return;
        }
        for (EntryCursor match = criterion.search(snapshot); match.next(); ) {
            match.path();
        }
    }
}
