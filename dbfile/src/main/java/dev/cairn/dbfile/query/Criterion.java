package dev.cairn.dbfile.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.EntryId;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.PathBuffer;
import dev.cairn.dbfile.internal.format.PathOrder;
import dev.cairn.dbfile.internal.match.Glob;
import dev.cairn.dbfile.internal.match.PathRegex;
import dev.cairn.dbfile.internal.match.RequiredText;
import dev.cairn.dbfile.internal.match.Utf8;
import dev.cairn.dbfile.internal.search.BlockFilter;
import dev.cairn.dbfile.internal.search.BlockSummary;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A condition on an entry. Immutable, and safe for many threads. However criteria are combined, those on numbers are
 * tried before those that must read a path.
 *
 * <p>Patterns see a byte that is not UTF-8 as one character. A factory that is given bad syntax throws {@link
 * IllegalArgumentException}.
 *
 * {@snippet :
 * Criterion photos = Criterion.nameGlob("*.jpg").and(Criterion.size(1000, Long.MAX_VALUE));
 * List<BytePath> found = new ArrayList<>();
 * for (EntryCursor match = photos.search(snapshot); match.next(); ) {
 *     found.add(match.path());
 * }
 * }
 */
public final class Criterion {
    /** Chains of {@code and} or {@code or} are merged into lists this long, so as not to overflow the stack. */
    private static final int MAX_MERGED_PARTS = 64;

    private final Cost cost;
    private final Test test;

    /** The blocks of an index that may hold an entry which meets the criterion. */
    private final BlockFilter whereMet;

    /** The blocks that may hold an entry which fails the criterion. {@link #negate} needs them. */
    private final BlockFilter whereNotMet;

    /** The parts of the criterion, if it came from {@link #and} or {@link #or}. */
    private final @Nullable Junction junction;

    /** How a pattern treats upper and lower case. */
    public enum Case {
        /** Upper and lower case are distinct. */
        SENSITIVE,
        /**
         * Upper and lower case match each other, beyond ASCII too. A glob also matches accents whether they are
         * composed or, as a Mac writes them, decomposed.
         */
        INSENSITIVE
    }

    private enum Cost {
        FIELD,
        DIGEST,
        GLOB,
        REGEX,
        COMPANION
    }

    private interface Test {
        boolean holds(EntryCursor entry) throws SnapshotFormatException;
    }

    /** The first part whose result equals {@code decisive} settles the whole: true for "or", and false for "and". */
    private record Junction(boolean decisive, List<Criterion> parts) {}

    private Criterion(
            Cost cost, BlockFilter whereMet, BlockFilter whereNotMet, @Nullable Junction junction, Test test) {
        this.junction = junction;
        this.cost = cost;
        this.whereMet = whereMet;
        this.whereNotMet = whereNotMet;
        this.test = test;
    }

    /** A criterion whose negation cannot rule out any block. */
    private Criterion(Cost cost, BlockFilter whereMet, Test test) {
        this(cost, whereMet, BlockFilter.ALL, null, test);
    }

    private static Criterion onField(Predicate<BlockSummary> mayMeet, Predicate<BlockSummary> mayFail, Test test) {
        return new Criterion(Cost.FIELD, BlockFilter.summaries(mayMeet), BlockFilter.summaries(mayFail), null, test);
    }

    /** Matches entries of any of these types. */
    public static Criterion type(FileType first, FileType... others) {
        Set<FileType> types = EnumSet.of(first, others);
        int bits = typeBits(types);
        return onField(
                block -> (block.types() & bits) != 0,
                block -> (block.types() & ~bits) != 0,
                entry -> types.contains(entry.type()));
    }

    @SuppressWarnings("EnumOrdinal") // A type's ordinal is its number in the index.
    private static int typeBits(Set<FileType> types) {
        int bits = 0;
        for (FileType type : types) {
            bits |= 1 << type.ordinal();
        }
        return bits;
    }

    /** Matches entries of any type whose size is at least {@code minBytes} and at most {@code maxBytes}. */
    public static Criterion size(long minBytes, long maxBytes) {
        return onField(
                block -> block.maxSize() >= minBytes && block.minSize() <= maxBytes,
                block -> block.minSize() < minBytes || block.maxSize() > maxBytes,
                entry -> {
                    long size = entry.sizeBytes();
                    return size >= minBytes && size <= maxBytes;
                });
    }

    /** Matches sizes from a bound up. The bound may rise while a search runs, but must not fall. */
    static Criterion sizeAtLeast(LongSupplier bound) {
        return onField(
                block -> block.maxSize() >= bound.getAsLong(),
                _ -> true,
                entry -> entry.sizeBytes() >= bound.getAsLong());
    }

    /** Matches times from a bound up. The bound may rise while a search runs, but must not fall. */
    static Criterion secondsAtLeast(LongSupplier bound) {
        return onField(
                block -> block.maxSeconds() >= bound.getAsLong(),
                _ -> true,
                entry -> entry.modifiedSeconds() >= bound.getAsLong());
    }

    /** Matches entries that were last modified strictly after an instant. */
    public static Criterion modifiedAfter(Instant instant) {
        return onField(mayHaveFrom(instant), mayHaveUpTo(instant), entry -> compareTime(entry, instant) > 0);
    }

    /** Matches entries that were last modified strictly before an instant. */
    public static Criterion modifiedBefore(Instant instant) {
        return onField(mayHaveUpTo(instant), mayHaveFrom(instant), entry -> compareTime(entry, instant) < 0);
    }

    private static Predicate<BlockSummary> mayHaveFrom(Instant instant) {
        return block -> block.maxSeconds() >= instant.getEpochSecond();
    }

    private static Predicate<BlockSummary> mayHaveUpTo(Instant instant) {
        return block -> block.minSeconds() <= instant.getEpochSecond();
    }

    private static int compareTime(EntryCursor entry, Instant instant) throws SnapshotFormatException {
        int order = Long.compare(entry.modifiedSeconds(), instant.getEpochSecond());
        return order != 0 ? order : Integer.compare(entry.modifiedNanos(), instant.getNano());
    }

    /**
     * Matches entries whose last name matches a glob with {@code * ? [a-z] [^a] \x}.
     *
     * @throws IllegalArgumentException if the glob is not valid
     */
    public static Criterion nameGlob(String glob, Case sensitivity) {
        return glob(new Glob(glob, sensitivity == Case.INSENSITIVE), true);
    }

    /**
     * Matches entries whose last name matches a case-sensitive glob with {@code * ? [a-z] [^a] \x}.
     *
     * @throws IllegalArgumentException if the glob is not valid
     */
    public static Criterion nameGlob(String glob) {
        return nameGlob(glob, Case.SENSITIVE);
    }

    /**
     * Matches entries whose whole relative path matches a glob, in which no wildcard matches {@code /}.
     *
     * @throws IllegalArgumentException if the glob is not valid
     */
    public static Criterion pathGlob(String glob, Case sensitivity) {
        return glob(new Glob(glob, sensitivity == Case.INSENSITIVE), false);
    }

    private static Criterion glob(Glob glob, boolean nameOnly) {
        RequiredText text = glob.requiredText();
        return new Criterion(Cost.GLOB, nameOnly ? BlockFilter.nameWith(text) : BlockFilter.pathWith(text), entry -> {
            PathBuffer path = entry.sharedPath();
            byte[] bytes = path.bytes();
            int end = path.length();
            return glob.mayEndAt(bytes, end)
                    && glob.matches(bytes, nameOnly ? PathOrder.nameStart(bytes, end) : 0, end);
        });
    }

    /**
     * Matches a path and all that is below it.
     *
     * @param path spelled as the snapshot stores it; {@link BytePath#ROOT} matches every entry
     */
    public static Criterion under(BytePath path) {
        if (path.equals(BytePath.ROOT)) {
            return shortCircuitOn(false, List.of());
        }
        byte[] top = path.toBytes();
        RequiredText text = new RequiredText.Literal("/" + Utf8.decodeLossily(top, top.length) + "/");
        return new Criterion(Cost.GLOB, BlockFilter.pathWith(text), entry -> {
            PathBuffer own = entry.sharedPath();
            return PathOrder.isWithin(own.bytes(), own.length(), top, top.length);
        });
    }

    /**
     * Matches entries in whose relative path a regular expression is found, anywhere. It takes linear time.
     *
     * @throws IllegalArgumentException if the expression is not valid RE2 syntax
     */
    public static Criterion pathRegex(String expression, Case sensitivity) {
        PathRegex regex = new PathRegex(expression, sensitivity == Case.INSENSITIVE);
        return new Criterion(Cost.REGEX, BlockFilter.pathWith(regex.requiredText()), entry -> {
            PathBuffer path = entry.sharedPath();
            return regex.isFoundIn(path.bytes(), path.length());
        });
    }

    /**
     * Matches entries whose ID begins with these hex digits, in either case.
     *
     * @throws IllegalArgumentException unless the text is 1 to 40 hex digits
     */
    public static Criterion idPrefix(String hex) {
        int[] digits = hexDigits(hex, EntryId.BYTES);
        return new Criterion(Cost.DIGEST, BlockFilter.idPrefix(digits), entry -> {
            byte[] id = new byte[EntryId.BYTES];
            entry.copyId(id, 0);
            return startsWith(id, id.length, digits);
        });
    }

    /**
     * Matches entries that have a digest which begins with these hex digits, in either case.
     *
     * @throws IllegalArgumentException unless the text is 1 to 128 hex digits
     */
    public static Criterion digestPrefix(String hex) {
        int longest = HashAlgorithm.SHA_512.digestBytes();
        int[] digits = hexDigits(hex, longest);
        return new Criterion(Cost.DIGEST, BlockFilter.digestPrefix(digits), entry -> {
            byte[] digest = new byte[longest];
            return startsWith(digest, entry.copyDigest(digest, 0), digits);
        });
    }

    /** Matches entries that {@linkplain EntryCursor#hasDamagedDigest have a damaged digest}. */
    public static Criterion damagedDigest() {
        return new Criterion(Cost.COMPANION, BlockFilter.ALL, EntryCursor::hasDamagedDigest);
    }

    private static int[] hexDigits(String hex, int maxBytes) {
        if (hex.isEmpty() || hex.length() > 2 * maxBytes || !hex.chars().allMatch(HexFormat::isHexDigit)) {
            throw new IllegalArgumentException("'" + hex + "' is not 1 to " + 2 * maxBytes + " hex digits");
        }
        return hex.chars().map(HexFormat::fromHexDigit).toArray();
    }

    private static boolean startsWith(byte[] bytes, int length, int[] digits) {
        for (int i = 0; i < digits.length; i++) {
            if (i / 2 >= length || ((bytes[i / 2] >> (i % 2 == 0 ? 4 : 0)) & 15) != digits[i]) {
                return false;
            }
        }
        return true;
    }

    private static Criterion shortCircuitOn(boolean decisive, List<Criterion> criteria) {
        List<Criterion> parts = new ArrayList<>();
        criteria.forEach(criterion -> parts.addAll(criterion.asPartsOf(decisive)));
        if (parts.size() == 1) {
            return parts.getFirst();
        }
        parts.sort(Comparator.comparing(part -> part.cost));
        Test[] tests = parts.stream().map(part -> part.test).toArray(Test[]::new);
        List<BlockFilter> met = parts.stream().map(part -> part.whereMet).toList();
        List<BlockFilter> notMet = parts.stream().map(part -> part.whereNotMet).toList();
        BlockFilter whereMet = decisive ? BlockFilter.anyOf(met) : BlockFilter.allOf(met);
        BlockFilter whereNotMet = decisive ? BlockFilter.allOf(notMet) : BlockFilter.anyOf(notMet);
        Cost cost = parts.isEmpty() ? Cost.FIELD : parts.getLast().cost;
        return new Criterion(cost, whereMet, whereNotMet, new Junction(decisive, parts), entry -> {
            for (Test test : tests) {
                if (test.holds(entry) == decisive) {
                    return decisive;
                }
            }
            return !decisive;
        });
    }

    private List<Criterion> asPartsOf(boolean decisive) {
        return junction != null && junction.decisive == decisive && junction.parts.size() < MAX_MERGED_PARTS
                ? junction.parts
                : List.of(this);
    }

    /** Matches entries that meet both this criterion and the other. */
    public Criterion and(Criterion other) {
        return shortCircuitOn(false, List.of(this, other));
    }

    /** Matches entries that meet this criterion, the other, or both. */
    public Criterion or(Criterion other) {
        return shortCircuitOn(true, List.of(this, other));
    }

    /** Matches entries that do not meet this criterion. */
    public Criterion negate() {
        return new Criterion(cost, whereNotMet, whereMet, null, entry -> !test.holds(entry));
    }

    /** Whether the entry that a cursor is on meets this criterion. The cursor does not move. */
    public boolean test(EntryCursor entry) throws SnapshotFormatException {
        return test.holds(entry);
    }

    /**
     * A cursor over the entries that meet this criterion, in the order of the file. The search happens in
     * {@link EntryCursor#next}, so stopping early saves the rest of it. A long one also uses the common fork-join pool.
     *
     * <p>If the snapshot has an {@linkplain Snapshot#writeIndex index}, it reads only the entries that the index cannot
     * rule out, and verifies them first. Where they are damaged {@code next} throws, and may be called again to go on.
     * Without an index it verifies no checksum; {@link Search} does.
     */
    public EntryCursor search(Snapshot snapshot) {
        return snapshot.cursorOver(new Matches(snapshot, this));
    }

    BlockFilter blockFilter() {
        return whereMet;
    }
}
