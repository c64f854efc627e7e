package dev.cairn.index.objects;

import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a scratch directory, with a place in it for a store. */
abstract class StoreCase {
    static final ObjectKey KEY = new ObjectKey(1, 1, 0);
    static final ObjectKey NEIGHBOUR = new ObjectKey(1, 2, 0);

    Scratch scratch;
    Path directory;

    @BeforeEach
    void makeScratch() throws IOException {
        scratch = new Scratch();
        directory = scratch.path.resolve("store");
    }

    @AfterEach
    void removeScratch() throws IOException {
        scratch.close();
    }

    /** Contents both inline and in files, in segments that hold a few hundred records. */
    TunedOptions options(String name) {
        TunedOptions options = Stores.tiny(scratch.path.resolve(name));
        options.segmentBytes = 32 * 1024;
        options.worksInBackground = false;
        return options;
    }

    IndexDb open() throws IOException {
        return open("store");
    }

    IndexDb open(String name) throws IOException {
        return options(name).open();
    }

    IndexDb view() throws IOException {
        return options("store").readOnly(true).open();
    }

    TunedOptions optionsOn(SimulatedDisk disk) {
        TunedOptions options = options("store");
        options.disk = disk;
        return options;
    }

    static ObjectKey numbered(int number) {
        return new ObjectKey(0, number, 0);
    }

    static Path fileOf(IndexDb db, ObjectKey key) throws IOException {
        return db.lookup(key).orElseThrow().path().orElseThrow();
    }

    static Metadata metadataOf(IndexDb db, ObjectKey key) throws IOException {
        return db.lookup(key).orElseThrow().metadata();
    }
}
