package dev.cairn.index.objects;

import java.io.IOException;
import java.io.InputStream;

/** Fetches an object's content for {@link IndexDb#apply}, which asks only if it needs the content, and at most once. */
@FunctionalInterface
public interface ContentSource {
    /** Opens the content. The store reads the stream and closes it, and holds no lock meanwhile. */
    InputStream open() throws IOException;
}
