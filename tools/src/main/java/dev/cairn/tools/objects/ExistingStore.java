package dev.cairn.tools.objects;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.IndexDbOptions;
import java.io.IOException;
import java.nio.file.Path;

/** Opens a store for a command that must not create one. */
final class ExistingStore {
    private ExistingStore() {}

    static IndexDb openReadOnly(Path directory) throws IOException {
        return IndexDb.open(IndexDbOptions.in(directory).readOnly(true));
    }

    static IndexDb openForWriting(Path directory) throws IOException {
        return IndexDb.open(IndexDbOptions.in(directory).create(false));
    }
}
