package dev.cairn.example;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.cairn.index.objects.IndexDb;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.Executors;

/** Serves one disk on loopback. It takes a directory and a port, which may be 0, and prints its address. */
public final class ObjectServer {
    private ObjectServer() {}

    public static void main(String[] args) throws IOException {
        if (args.length != 2) {
            System.err.println("usage: ObjectServer DIRECTORY PORT");
            System.exit(2);
        }
        Path disk = Path.of(args[0]);
        IndexDb db = IndexDb.open(disk);

        HttpServer server = HttpServer.create(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(args[1])), 0);
        server.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
        server.createContext("/objects/", answeringFailures(new ObjectHandler(db)));
        server.createContext("/search", answeringFailures(new SearchHandler(disk)));
        server.start();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server, db)));
        System.out.println("http://localhost:" + server.getAddress().getPort());
    }

    private static void stop(HttpServer server, IndexDb db) {
        server.stop(1);
        try {
            db.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** In Cairn a caller's mistake is unchecked, and a fault of the disk or the data is an IOException. */
    private static HttpHandler answeringFailures(HttpHandler handler) {
        return exchange -> {
            try {
                handler.handle(exchange);
            } catch (IllegalArgumentException mistake) {
                fail(exchange, 400, mistake);
            } catch (IOException fault) {
                fail(exchange, 500, fault);
            }
            exchange.close();
        };
    }

    private static void fail(HttpExchange exchange, int status, Exception failure) throws IOException {
        System.getLogger("dev.cairn.example").log(Level.WARNING, "a request failed", failure);
        // Once an answer has begun this throws, and the client sees the connection break.
        exchange.sendResponseHeaders(status, -1);
    }
}
