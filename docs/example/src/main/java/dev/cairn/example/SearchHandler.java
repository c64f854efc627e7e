package dev.cairn.example;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.export.EntryPrinter;
import dev.cairn.dbfile.query.Criterion;
import dev.cairn.dbfile.scan.TreeScanner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;

/** GET /search?GLOB takes a snapshot of the disk, and lists the files whose names match. */
record SearchHandler(Path disk) implements HttpHandler {
    @Override
    public void handle(HttpExchange exchange) throws IOException {
        String glob = Objects.requireNonNullElse(exchange.getRequestURI().getQuery(), "*");
        Criterion wanted = Criterion.type(FileType.REGULAR_FILE).and(Criterion.nameGlob(glob));
        try (Snapshot snapshot = TreeScanner.builder().build().capture(disk)) {
            exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
            exchange.sendResponseHeaders(200, 0);
            EntryPrinter printer = new EntryPrinter(exchange.getResponseBody(), EntryPrinter.Columns.DETAILS);
            for (EntryCursor match = wanted.search(snapshot); match.next(); ) {
                printer.print(match);
            }
            printer.flush();
        }
    }
}
