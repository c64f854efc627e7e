package dev.cairn.dbfile.query;

import static dev.cairn.dbfile.HashAlgorithm.SHA_1;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.EntryId;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Criterion.Case;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.TreeSet;

/** Trees of many blocks with awkward names, and criteria that are cut from their entries so that few entries meet them. */
public final class RandomSearches {
    /** Letters whose case or accents fold in unusual ways, marks, and stray bytes. */
    private static final List<String> AWKWARD = List.of(
            "é",
            "e\u0301",
            "É",
            "ß",
            "ẞ",
            "İ",
            "ı",
            "\u212A",
            "ſ",
            "ς",
            "Σ",
            "ι",
            "\u0345",
            "ᾳ",
            "℅",
            "ﬁ",
            "한",
            "\u1112\u1161",
            "写",
            "😀",
            "\u0323",
            "\u037E",
            "\uFFFD",
            "\uDCE9",
            "\uDCFF",
            "\n",
            " ",
            ".",
            "*",
            "[");

    private static final String PLAIN = "abcdefghiklmnoprstuABEIKS0129-;";

    private final Random random;
    private final List<Item> items = new ArrayList<>();

    public RandomSearches(Random random, int entryCount) {
        this.random = random;
        items.add(Fixtures.directory("."));
        grow("", entryCount);
        items.sort(Comparator.comparing(Item::path));
    }

    public List<Item> items() {
        return items;
    }

    /** The matches by the definition: each entry is tested, one after another, and no index is asked. */
    public static List<String> plainly(Criterion criterion, Snapshot snapshot) throws IOException {
        List<String> paths = new ArrayList<>();
        for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
            if (criterion.test(entry)) {
                paths.add(entry.path().toString());
            }
        }
        return paths;
    }

    private void grow(String prefix, int budget) {
        TreeSet<String> used = new TreeSet<>(List.of(".", ".."));
        // Sizes and times differ between directories, so that a range of them can rule blocks out.
        int base = random.nextInt(50);
        for (int left = budget; left > 0; left--) {
            String name = name();
            if (!used.add(name)) {
                continue;
            }
            String path = prefix + name;
            if (random.nextInt(8) == 0) {
                int below = random.nextInt(left / 3 + 1);
                items.add(Fixtures.directory(path));
                grow(path + "/", below);
                left -= below;
            } else if (random.nextInt(60) == 0) {
                items.add(Fixtures.link(path));
            } else {
                var time = Fixtures.TIME.plusSeconds(base).plusNanos(random.nextInt(3) * 400_000_000L);
                String content = random.nextInt(200) == 0 ? null : "content " + random.nextInt(2 * budget + 100);
                items.add(new Item(BytePath.of(path), Fixtures.FILE, base + random.nextInt(3), time, content));
            }
        }
    }

    private String name() {
        StringBuilder name = new StringBuilder();
        for (int i = random.nextInt(1, 10); i > 0; i--) {
            char plain = PLAIN.charAt(random.nextInt(PLAIN.length()));
            name.append(
                    random.nextInt(7) == 0
                            ? pick(AWKWARD)
                            : String.valueOf(plain).repeat(1 + random.nextInt(9) / 8));
        }
        return name.toString();
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    public Criterion criterion() {
        return combined(pick(items), 3);
    }

    private Criterion combined(Item item, int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(9)) {
            case 1, 2 -> combined(item, depth - 1).and(combined(item, depth - 1));
            case 3 -> combined(item, depth - 1).or(combined(pick(items), depth - 1));
            case 4 -> combined(item, depth - 1).negate();
            case 5 ->
                combined(item, depth - 1)
                        .negate()
                        .or(combined(item, depth - 1).negate())
                        .negate();
            default -> simple(item);
        };
    }

    private Criterion simple(Item item) {
        Case sensitivity = random.nextBoolean() ? Case.SENSITIVE : Case.INSENSITIVE;
        String path = item.path().toString();
        String digest = Fixtures.digest(SHA_1, String.valueOf(item.content())).toString();
        return switch (random.nextInt(14)) {
            case 0 -> Criterion.size(item.size() - random.nextInt(2), item.size() + random.nextInt(2) * 40L);
            case 1 ->
                Criterion.type(pick(List.of(FileType.values())), item.mode().type());
            case 2 -> Criterion.modifiedAfter(item.time().toInstant());
            case 3 -> Criterion.modifiedBefore(item.time().toInstant());
            case 4 -> Criterion.idPrefix(EntryId.forPath(item.path()).toString().substring(0, random.nextInt(2, 9)));
            case 5, 6 -> Criterion.digestPrefix(digest.substring(0, random.nextInt(2, 12)));
            case 7 -> Criterion.under(BytePath.of(random.nextBoolean() ? path : path.replaceFirst("/[^/]*\\z", "")));
            case 8, 9 -> Criterion.nameGlob(glob(respelled(item.path().name().toString(), sensitivity)), sensitivity);
            case 10 -> Criterion.pathGlob(glob(respelled(path, sensitivity)), sensitivity);
            default -> Criterion.pathRegex(regex(respelled(path, sensitivity), 2), sensitivity);
        };
    }

    private String respelled(String text, Case sensitivity) {
        return switch (sensitivity == Case.SENSITIVE ? 0 : random.nextInt(6)) {
            case 1 -> text.toUpperCase(Locale.ROOT);
            case 2 -> text.toLowerCase(Locale.ROOT);
            case 3 -> Normalizer.normalize(text, Normalizer.Form.NFC);
            case 4 -> Normalizer.normalize(text, Normalizer.Form.NFD);
            default -> text;
        };
    }

    private String glob(String text) {
        StringBuilder glob = new StringBuilder();
        for (int codePoint : text.codePoints().toArray()) {
            String character = Character.toString(codePoint);
            String literal = "*[-;".contains(character) ? "\\" + character : character;
            glob.append(
                    switch (codePoint == '/' ? -1 : random.nextInt(20)) {
                        case 0 -> "*";
                        case 1 -> "?";
                        case 2 -> "[" + literal + "x]";
                        case 3 -> literal + "*";
                        default -> literal;
                    });
        }
        return glob.toString();
    }

    public String regex() {
        return regex(respelled(pick(items).path().toString(), Case.INSENSITIVE), 2);
    }

    /** An expression that is mostly found in the text, with parts that need not be. */
    private String regex(String text, int depth) {
        int[] codePoints = text.codePoints().toArray();
        int from = random.nextBoolean() ? 0 : random.nextInt(codePoints.length);
        int to = random.nextBoolean() ? codePoints.length : random.nextInt(from, codePoints.length) + 1;
        StringBuilder regex = new StringBuilder(random.nextInt(5) == 0 ? pick(List.of("(?m)", "(?i)", "(?s)")) : "");
        boolean startsLine = from == 0 || codePoints[from - 1] == '\n';
        regex.append(startsLine ? pick(List.of("", "^", "\\A", "^*", "(?m:^)")) : "");
        for (int at = from; at < to; at++) {
            regex.append(regexFor(codePoints[at]));
        }
        regex.append(to == codePoints.length || codePoints[to] == '\n' ? pick(List.of("", "$", "\\z", "$?")) : "");
        if (depth > 0 && random.nextInt(5) == 0) {
            String other = regex(pick(items).path().toString(), depth - 1);
            return pick(List.of("%s|%s", "(%2$s)|%1$s", "(?:%s|%s)+", "%s(%s)?", "(%2$s){0,2}%1$s"))
                    .formatted(regex, other);
        }
        return regex.toString();
    }

    private String regexFor(int codePoint) {
        boolean stray = Character.getType(codePoint) == Character.SURROGATE;
        String literal = stray ? "\\x{FFFD}" : "\\x{%x}".formatted(codePoint);
        return switch (random.nextInt(60)) {
            case 0 -> ".";
            case 1 -> "[" + literal + "[:digit:]\\]]";
            case 2 -> literal + pick(List.of("+", "*", "?", "{1,3}", "{0,1}", "+?"));
            case 3 -> literal + pick(List.of("z?", "z*", "z{0}", "(zzz)*", "(zzz|)", "z(?i)*", "\\pL*", "\\b?"));
            case 4 -> "(" + literal + "|zzz)";
            default -> literal;
        };
    }
}
