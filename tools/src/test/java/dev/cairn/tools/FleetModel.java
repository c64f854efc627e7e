package dev.cairn.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;

/** The answers to the questions of a fleet, worked out from its snapshots in the plainest way. A row is its values as text. */
final class FleetModel {
    private final Map<String, NavigableMap<LocalDate, List<Name>>> exports = new TreeMap<>();

    /** Names with equal identities are one file. The doubt is null for a copy that can be relied on. */
    private record Name(
            String disk, LocalDate date, Entry entry, long usedBytes, Long owner, Object identity, String doubt) {
        String path() {
            return new String(entry.path().toBytes(), UTF_8);
        }

        long size() {
            return entry.sizeBytes();
        }

        boolean isFile() {
            return entry.type() == FileType.REGULAR_FILE;
        }

        String hex() {
            return entry.digest().map(Digest::toString).orElse(null);
        }

        /** Algorithms differ in the lengths of their digests. */
        boolean isComparableWith(Name other) {
            return hex() != null
                    && other.hex() != null
                    && hex().length() == other.hex().length();
        }
    }

    void add(String disk, LocalDate date, Path file) throws IOException {
        add(disk, date, file, _ -> null);
    }

    /** Takes the doubt of each path from the test, which knows what it did to the disk, and not from the companion. */
    void add(String disk, LocalDate date, Path file, Function<String, String> doubts) throws IOException {
        List<Name> names = new ArrayList<>();
        try (Snapshot snapshot = Snapshot.open(file)) {
            for (EntryCursor at = snapshot.cursor(); at.next(); ) {
                boolean known = at.hasDetails();
                names.add(new Name(
                        disk,
                        date,
                        at.entry(),
                        known ? at.details().diskBytes() : at.sizeBytes(),
                        known ? at.details().ownerId() : null,
                        List.of(disk, known ? at.details().inode() : at.path()),
                        doubts.apply(at.path().toString())));
            }
        }
        exports.computeIfAbsent(disk, _ -> new TreeMap<>()).put(date, names);
    }

    private static List<String> row(Object... values) {
        return Arrays.stream(values).map(String::valueOf).toList();
    }

    private List<Name> latest(Predicate<Name> wanted) {
        return exports.values().stream()
                .flatMap(dates -> dates.lastEntry().getValue().stream())
                .filter(wanted)
                .sorted(Comparator.comparing(Name::path))
                .toList();
    }

    private static List<Name> eachFileOnce(List<Name> names) {
        Set<Object> seen = new HashSet<>();
        return names.stream().filter(name -> seen.add(name.identity)).toList();
    }

    /** As in {@code du}, a file's space goes to the name that the scan met first. */
    private List<Name> space(Predicate<Name> wanted) {
        return eachFileOnce(latest(wanted).stream()
                .sorted(Comparator.comparingLong(name -> name.entry.index()))
                .toList());
    }

    List<List<String>> where(String name, String digest) {
        return latest(each -> ("/" + each.path()).endsWith("/" + name) || (digest != null && digest.equals(each.hex())))
                .stream()
                .map(each -> row(each.disk, each.date, each.path(), "file", each.size(), each.hex(), each.doubt))
                .toList();
    }

    List<List<String>> spaceByDisk() {
        return sums(space(_ -> true), name -> row(name.disk), Name::usedBytes);
    }

    List<List<String>> spaceByDirectory(int depth) {
        return sums(space(_ -> true), name -> row(name.disk, directory(name, depth)), Name::usedBytes);
    }

    private static String directory(Name name, int depth) {
        List<String> names = List.of(name.path().split("/", -1));
        int count = Math.min(depth, names.size() - (name.entry.type() == FileType.DIRECTORY ? 0 : 1));
        return count == 0 ? "./" : String.join("/", names.subList(0, count)) + "/";
    }

    List<List<String>> spaceByExtension() {
        return sums(space(Name::isFile), name -> row(extension(name)), Name::usedBytes);
    }

    private static String extension(Name name) {
        String extension = BytePath.of(name.path()).extension().toString();
        return extension.isEmpty() ? null : extension;
    }

    List<List<String>> spaceByOwner() {
        return sums(space(Name::isFile), name -> row(name.owner), Name::usedBytes);
    }

    List<List<String>> unknownCopies() {
        List<Name> unknown =
                latest(name -> name.isFile() && name.size() > 0 && (name.hex() == null || name.doubt != null));
        return sums(unknown, name -> row(name.disk, name.doubt == null ? "no digest" : name.doubt), Name::size);
    }

    private static List<List<String>> sums(
            List<Name> names, Function<Name, List<String>> key, Function<Name, Long> bytes) {
        List<List<String>> rows = new ArrayList<>();
        names.stream().collect(groupingBy(key)).forEach((group, members) -> {
            List<String> row = new ArrayList<>(group);
            row.addAll(row(members.stream().map(bytes).reduce(0L, Long::sum), members.size()));
            rows.add(row);
        });
        return rows;
    }

    private List<List<Name>> contents() {
        List<Name> hashed = eachFileOnce(latest(name -> name.hex() != null && name.size() > 0 && name.doubt == null));
        return List.copyOf(hashed.stream().collect(groupingBy(Name::hex)).values());
    }

    List<List<String>> oneCopy() {
        List<List<String>> rows = new ArrayList<>();
        for (List<Name> copies : contents()) {
            Name file = copies.getFirst();
            boolean mayBeOneFile = copies.stream().allMatch(copy -> copy.disk.equals(file.disk) && copy.owner == null);
            if (copies.size() == 1 || mayBeOneFile) {
                List<Name> unknown =
                        latest(other -> other.isFile() && other.size() == file.size() && !other.isComparableWith(file));
                List<Name> doubtful =
                        latest(other -> other.doubt != null && file.hex().equals(other.hex()));
                rows.add(
                        row(file.disk, file.path(), file.size(), copies.size() - 1 + unknown.size() + doubtful.size()));
            }
        }
        return rows;
    }

    List<List<String>> manyCopies(int wanted) {
        List<List<String>> rows = new ArrayList<>();
        for (List<Name> copies : contents()) {
            Name first = copies.getFirst();
            if (copies.size() > wanted) {
                rows.add(row(
                        first.hex(),
                        first.path(),
                        first.size(),
                        copies.size(),
                        first.size() * (copies.size() - wanted)));
            }
        }
        return rows;
    }

    List<List<String>> changes(LocalDate since) {
        List<List<String>> rows = new ArrayList<>();
        exports.forEach((disk, dates) -> {
            LocalDate then = dates.floorKey(since);
            if (then == null || then.equals(dates.lastKey())) {
                rows.add(row("not compared", disk, null, null, null));
                return;
            }
            Map<BytePath, Name> before = byPath(dates.get(then));
            Map<BytePath, Name> after = byPath(dates.lastEntry().getValue());
            Set<BytePath> paths = new TreeSet<>(before.keySet());
            paths.addAll(after.keySet());
            if (paths.stream().anyMatch(path -> isUncompared(before.get(path), after.get(path)))) {
                rows.add(row("content not compared", disk, null, null, null));
            }
            for (BytePath path : paths) {
                Name a = before.get(path);
                Name b = after.get(path);
                change(a, b)
                        .ifPresent(change -> rows.add(row(
                                change,
                                disk,
                                (a == null ? b : a).path(),
                                a == null ? null : a.size(),
                                b == null ? null : b.size())));
            }
        });
        return rows;
    }

    private static boolean isUncompared(Name a, Name b) {
        if (change(a, b).isPresent() || a.entry.type() == FileType.DIRECTORY) {
            return false;
        }
        boolean mayBeUnseen = "unseen".equals(b.doubt) || "unchecked".equals(b.doubt);
        return mayBeUnseen || (a.isFile() && a.size() > 0 && !a.isComparableWith(b));
    }

    private static Map<BytePath, Name> byPath(List<Name> names) {
        Map<BytePath, Name> byPath = new HashMap<>();
        names.forEach(name -> byPath.put(name.entry.path(), name));
        return byPath;
    }

    private static Optional<String> change(Name a, Name b) {
        boolean wasSuspect = a != null && "suspect".equals(a.doubt);
        if (b != null && "suspect".equals(b.doubt) && !wasSuspect) {
            return Optional.of("suspect");
        }
        if (a == null || b == null) {
            return Optional.of(a == null ? "appeared" : "vanished");
        }
        if (a.entry.type() == FileType.DIRECTORY && b.entry.type() == FileType.DIRECTORY) {
            return Optional.empty();
        }
        if (a.entry.type() != b.entry.type()
                || a.size() != b.size()
                || !a.entry.modified().isEqual(b.entry.modified())) {
            return Optional.of("changed");
        }
        String otherContent = wasSuspect && b.doubt == null ? "changed" : "suspect";
        return a.isComparableWith(b) && !a.hex().equals(b.hex()) ? Optional.of(otherContent) : Optional.empty();
    }

    List<List<String>> largeAndOld(long bytes, int days) {
        return latest(name ->
                        name.isFile() && name.size() >= bytes && !dayOf(name).isAfter(name.date.minusDays(days)))
                .stream()
                .map(name -> row(name.disk, name.path(), name.size(), dayOf(name)))
                .toList();
    }

    private static LocalDate dayOf(Name name) {
        return LocalDate.ofInstant(name.entry.modified().toInstant(), ZoneOffset.UTC);
    }
}
