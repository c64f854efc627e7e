package dev.cairn.dbfile.scan.internal.lists;

import dev.cairn.dbfile.scan.internal.lists.ListLine.Checksum;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The algorithms of checksum lists. The methods throw {@link IllegalArgumentException} with a reason for people. */
final class Algorithms {
    private record Algorithm(String name, int hexDigits, List<String> tags) {}

    /** Without a tag, a digest is taken for the first of its length. */
    private static final List<Algorithm> ALL = List.of(
            new Algorithm("MD5", 32, List.of("MD5")),
            new Algorithm("SHA-1", 40, List.of("SHA1")),
            new Algorithm("SHA-224", 56, List.of("SHA224", "SHA2224")),
            new Algorithm("SHA-256", 64, List.of("SHA256", "SHA2256")),
            new Algorithm("SHA-384", 96, List.of("SHA384", "SHA2384")),
            new Algorithm("SHA-512", 128, List.of("SHA512", "SHA2512")),
            new Algorithm("SHA-512/224", 56, List.of("SHA512/224", "SHA2512/224", "SHA512T224")),
            new Algorithm("SHA-512/256", 64, List.of("SHA512/256", "SHA2512/256", "SHA512T256")));

    private Algorithms() {}

    static boolean isKnown(String tag) {
        return find(tag) != null;
    }

    /** Programs spell a tag in either case, and with or without a hyphen. */
    private static @Nullable Algorithm find(String tag) {
        String plain = tag.toUpperCase(Locale.ROOT).replace("-", "");
        for (Algorithm algorithm : ALL) {
            if (algorithm.tags.contains(plain)) {
                return algorithm;
            }
        }
        return null;
    }

    static Checksum tagged(String tag, String hex) {
        Algorithm algorithm = find(tag);
        if (algorithm == null) {
            throw new IllegalArgumentException("the algorithm " + tag + " is not MD5, SHA-1 or SHA-2");
        }
        if (hex.length() != algorithm.hexDigits || !isHex(hex)) {
            throw new IllegalArgumentException("expected " + algorithm.hexDigits + " hex digits of " + algorithm.name);
        }
        return new Checksum(algorithm.name, hex.toLowerCase(Locale.ROOT));
    }

    static Checksum byLength(String hex) {
        for (Algorithm algorithm : ALL) {
            if (algorithm.hexDigits == hex.length()) {
                return new Checksum(algorithm.name, hex.toLowerCase(Locale.ROOT));
            }
        }
        throw new IllegalArgumentException("no digest of MD5, SHA-1 or SHA-2 has " + hex.length() + " hex digits");
    }

    private static boolean isHex(String text) {
        return text.chars().allMatch(HexFormat::isHexDigit);
    }
}
