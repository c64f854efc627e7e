package dev.cairn.tools;

import dev.cairn.guards.Release;

/** The released example server, compiled against the released libraries, runs on this checkout's. */
@Release.Needed
class ReleasedExampleIT extends ExampleIT {
    @Override
    Release origin() {
        return Release.last();
    }
}
