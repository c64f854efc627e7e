package dev.cairn.index.objects.internal.catalog;

import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.Key;
import java.io.IOException;

/** The parts of a {@link Catalog} that are not in memory yet. Such a part is <i>cold</i>, and nothing can change it. */
public interface ColdParts {
    enum Answer {
        FOUND,
        ABSENT,
        NEEDS_LOADING
    }

    /** Looks a key up without loading its part, if that is cheap and the record is sound. */
    Answer probe(Key key, ItemBuffer into);

    /** {@linkplain Catalog#install Installs} a part, unless another thread has done so. */
    void load(int part) throws IOException;

    /** The counts of a part, which is loaded only if they cannot be had otherwise. */
    ItemCounts counts(int part) throws IOException;
}
