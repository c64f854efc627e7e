package dev.cairn.core;

import dev.cairn.core.IdPathException.Problem;
import java.math.BigInteger;
import java.util.List;

/** The rules, written as plainly as possible. A string here has a character for each byte. */
final class ReferenceCodec {
    private static final String ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";

    private ReferenceCodec() {}

    static String digits(long id) {
        String digits = "";
        for (long rest = id; rest != 0 || digits.isEmpty(); rest >>>= 5) {
            digits = ALPHABET.charAt((int) rest & 31) + digits;
        }
        return digits;
    }

    static String path(long id) {
        String d = digits(id);
        int n = d.length();
        return switch (n) {
            case 1, 2 -> d + "_";
            case 3 -> d.substring(1) + "/" + d.charAt(0) + "-";
            case 4 -> d.substring(2) + "/" + d.substring(0, 2) + "~";
            default -> d.substring(n - 2) + "/" + d.substring(n - 4, n - 2) + "/" + d.substring(0, n - 4);
        };
    }

    /** A Long, or {@link Problem#DECODE_FAILED}. */
    static Object decodeDigits(String digits) {
        BigInteger value = BigInteger.ZERO;
        for (int i = 0; i < digits.length(); i++) {
            char c = digits.charAt(i);
            char lower = c >= 'A' && c <= 'Z' ? (char) (c + 32) : c;
            int digit = ALPHABET.indexOf(lower == 'o' ? '0' : lower == 'i' || lower == 'l' ? '1' : lower);
            if (digit < 0) {
                return Problem.DECODE_FAILED;
            }
            value = value.shiftLeft(5).add(BigInteger.valueOf(digit));
        }
        return digits.isEmpty() || value.bitLength() > 64 ? Problem.DECODE_FAILED : (Object) value.longValue();
    }

    /** A Long, or a {@link Problem}. */
    static Object decodePath(String path) {
        List<String> parts = List.of(path.split("/", -1)).reversed();
        String name = parts.getFirst();
        int components = name.endsWith("_") ? 1 : name.endsWith("-") || name.endsWith("~") ? 2 : 3;
        if (name.isEmpty() || parts.size() < components) {
            return Problem.INVALID_PATH;
        }
        String digits = components == 3 ? name : name.substring(0, name.length() - 1);
        for (String directory : parts.subList(1, components)) {
            if (directory.length() != 2) {
                return Problem.INVALID_PATH;
            }
            digits += directory;
        }
        if (digits.length() > 13) {
            return digits.length() > 16 ? Problem.INVALID_PATH : Problem.DECODE_FAILED;
        }
        return decodeDigits("0" + digits);
    }
}
