package dev.cairn.example;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.Metadata;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.index.objects.StoredObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Handles PUT, GET, HEAD and DELETE of /objects/NAME. A GET may ask for a Range. A PUT or DELETE may carry an X-Timestamp in nanoseconds, and gets 409
 * if the stored version wins over it.
 */
record ObjectHandler(IndexDb db) implements HttpHandler {
    private static final String CONTENT_TYPE = "Content-Type";
    private static final String TIMESTAMP = "X-Timestamp";

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        ObjectKey key = keyOf(exchange.getRequestURI().getPath());
        switch (exchange.getRequestMethod()) {
            case "GET", "HEAD" -> get(key, exchange);
            case "PUT" -> exchange.sendResponseHeaders(put(key, exchange) ? 201 : 409, -1);
            case "DELETE" -> exchange.sendResponseHeaders(delete(key, exchange) ? 204 : 409, -1);
            default -> exchange.sendResponseHeaders(405, -1);
        }
    }

    private void get(ObjectKey key, HttpExchange exchange) throws IOException {
        Optional<StoredObject> found = db.openObject(key);
        if (found.isEmpty()) {
            exchange.sendResponseHeaders(404, -1);
            return;
        }
        try (StoredObject object = found.get()) {
            object.item()
                    .metadata()
                    .get(CONTENT_TYPE)
                    .ifPresent(type -> exchange.getResponseHeaders().set(CONTENT_TYPE, type));
            exchange.getResponseHeaders().set("Accept-Ranges", "bytes");
            send(object, exchange);
        }
    }

    private static void send(StoredObject object, HttpExchange exchange) throws IOException {
        long size = object.item().sizeBytes();
        Optional<ByteRange> range = ByteRange.of(exchange.getRequestHeaders(), size);
        // Even an empty read finds a file that is too short, while the status can still say so.
        object.read(ByteBuffer.allocate(0), 0);
        if (exchange.getRequestMethod().equals("HEAD")) {
            exchange.getResponseHeaders().set("Content-Length", Long.toString(size));
            exchange.sendResponseHeaders(200, -1);
        } else if (range.isPresent()) {
            sendRange(object, range.get(), exchange);
        } else {
            exchange.sendResponseHeaders(200, size == 0 ? -1 : size);
            // Only a stream of the whole content can verify its checksum.
            object.stream().transferTo(exchange.getResponseBody());
        }
    }

    /** The JDK's server hides its socket. One that hands over a SocketChannel has the kernel do the copying. */
    private static void sendRange(StoredObject object, ByteRange range, HttpExchange exchange) throws IOException {
        exchange.getResponseHeaders().set("Content-Range", range.contentRange());
        if (range.count() == 0) {
            exchange.sendResponseHeaders(416, -1);
        } else {
            exchange.sendResponseHeaders(206, range.count());
            if (range.count() == object.item().sizeBytes()) {
                object.stream().transferTo(exchange.getResponseBody());
            } else {
                object.transferTo(range.first(), range.count(), Channels.newChannel(exchange.getResponseBody()));
            }
        }
    }

    private boolean put(ObjectKey key, HttpExchange exchange) throws IOException {
        long timestamp = timestampOf(exchange);
        String type = Objects.requireNonNullElse(
                exchange.getRequestHeaders().getFirst(CONTENT_TYPE), "application/octet-stream");
        Metadata metadata = Metadata.of(Map.of(TIMESTAMP, sortable(timestamp), CONTENT_TYPE, type));
        return db.put(key, timestamp, metadata, exchange.getRequestBody());
    }

    private boolean delete(ObjectKey key, HttpExchange exchange) throws IOException {
        long timestamp = timestampOf(exchange);
        return db.delete(key, timestamp, Metadata.of(Map.of(TIMESTAMP, sortable(timestamp))));
    }

    private static long timestampOf(HttpExchange exchange) {
        String given = exchange.getRequestHeaders().getFirst(TIMESTAMP);
        return given != null ? Long.parseLong(given) : ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now());
    }

    /** Pads with zeros, because the store compares timestamps as text when it merges metadata. */
    private static String sortable(long timestamp) {
        return "%019d".formatted(timestamp);
    }

    private static ObjectKey keyOf(String name) {
        try {
            return ObjectKey.of(MessageDigest.getInstance("MD5").digest(name.getBytes(UTF_8)), 0);
        } catch (NoSuchAlgorithmException impossible) {
            throw new AssertionError(impossible);
        }
    }
}
