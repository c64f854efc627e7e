package dev.cairn.example;

import com.sun.net.httpserver.Headers;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The part of an object that a request asks for. Its count is 0 if the object has none of it. */
record ByteRange(long first, long count, long objectSize) {
    private static final Pattern ONE_RANGE = Pattern.compile("bytes=(?:(\\d{1,18})-(\\d{1,18})?|-(\\d{1,18}))");

    /** It is empty unless the request has a single range and no condition. HTTP lets a server send all instead. */
    static Optional<ByteRange> of(Headers request, long size) {
        Matcher range = ONE_RANGE.matcher(String.valueOf(request.getFirst("Range")));
        if (!range.matches() || request.containsKey("If-Range")) {
            return Optional.empty();
        }
        if (range.group(3) != null) {
            long count = Math.min(Long.parseLong(range.group(3)), size);
            return Optional.of(new ByteRange(size - count, count, size));
        }
        long first = Long.parseLong(range.group(1));
        long end = range.group(2) == null ? size : Math.min(Long.parseLong(range.group(2)) + 1, size);
        return Optional.of(new ByteRange(first, Math.max(0, end - first), size));
    }

    /** The value of the response's Content-Range. */
    String contentRange() {
        return "bytes " + (count == 0 ? "*" : first + "-" + (first + count - 1)) + "/" + objectSize;
    }
}
