package dev.cairn.dbfile.query;

import java.io.IOException;

/**
 * Receives results one at a time, on the thread that asked for them.
 *
 * @param <T> the kind of result
 */
@FunctionalInterface
public interface Visitor<T> {

    /**
     * Receives one result.
     *
     * @return true to go on, or false to stop
     * @throws IOException to end the query, which throws it in turn
     */
    boolean visit(T result) throws IOException;
}
