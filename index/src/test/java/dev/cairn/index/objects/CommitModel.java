package dev.cairn.index.objects;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** The rules of the manual, applied naively to the whole set of an item's commits. It shares no code with the store. */
public final class CommitModel {
    private static final List<String> OF_CONTENT = List.of("Content-Length", "ETag", "deleted");
    private static final List<String> INHERITED = List.of("Content-Type", "X-Object-Sysmeta-A", "X-Object-Sysmeta-B");

    private CommitModel() {}

    public enum Kind {
        PUT,
        DELETE,
        UPDATE
    }

    /** A request whose X-Timestamp, if it has one, follows its timestamp. */
    public record Commit(Kind kind, long timestamp, Metadata metadata) {
        public static Commit random(Random random, long timestamp) {
            List<String> pairs = new ArrayList<>();
            for (List<String> names : List.of(OF_CONTENT, INHERITED, List.of("X-Object-Meta-C"))) {
                names.stream().filter(_ -> random.nextInt(3) == 0).forEach(name -> pairs.add(name + "=" + timestamp));
            }
            Kind kind = List.of(Kind.PUT, Kind.PUT, Kind.UPDATE, Kind.UPDATE, Kind.DELETE)
                    .get(random.nextInt(5));
            return new Commit(kind, timestamp, Stores.headers(timestamp, pairs.toArray(String[]::new)));
        }

        /** Returns false if the store refuses an update because it has no such object. */
        boolean sendTo(IndexDb db, ObjectKey key) throws IOException {
            try {
                boolean _ = switch (kind) {
                    case PUT -> Stores.put(db, key, timestamp, metadata);
                    case DELETE -> db.delete(key, timestamp, metadata);
                    case UPDATE -> db.updateMetadata(key, metadata);
                };
                return true;
            } catch (UnknownKeyException refused) {
                return false;
            }
        }
    }

    /** The current version of an item, with the metadata that callers should see. At least one commit is no update. */
    public static Commit outcome(Collection<Commit> commits) {
        List<Commit> inOrder = commits.stream()
                .sorted(Comparator.comparingLong(Commit::timestamp))
                .toList();
        Commit current = inOrder.stream()
                .filter(commit -> commit.kind != Kind.UPDATE)
                .toList()
                .getLast();
        if (current.kind == Kind.DELETE) {
            return current;
        }
        Map<String, String> headers = new HashMap<>();
        for (Commit next : inOrder) {
            headers.keySet().retainAll(INHERITED);
            headers.putAll(next.metadata.toMap());
            if (next.kind == Kind.DELETE) {
                headers.clear();
            }
        }
        headers.keySet().removeAll(OF_CONTENT);
        OF_CONTENT.forEach(name -> current.metadata.get(name).ifPresent(value -> headers.put(name, value)));
        return new Commit(Kind.PUT, current.timestamp, Metadata.of(headers));
    }

    static Commit of(Item item) {
        return new Commit(item.deleted() ? Kind.DELETE : Kind.PUT, item.timestamp(), item.metadata());
    }
}
