package dev.cairn.dbfile.internal.match;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * Rewrites RE2 syntax for an engine that reads Java's. The two look alike but give some patterns different meanings
 * without any error: {@code [[:alpha:]]}, {@code [a&&b]}, {@code \v}, {@code (?U)}, and a {@code $} that in Java also
 * matches before a final newline.
 */
final class Re2Syntax {
    private static final Pattern REPEAT = Pattern.compile("([*+?]|\\{(0|[1-9][0-9]*)(,(0|[1-9][0-9]*)?)?})\\??");
    private static final Pattern FLAGS = Pattern.compile("\\(\\?([imsU]*)(?:-([imsU]+))?\\)");
    private static final Pattern GROUP_FLAGS = Pattern.compile("\\?([imsU]*)(?:-([imsU]+))?:");
    private static final Pattern GROUP_NAME = Pattern.compile("\\?P?<\\w+>");
    private static final Pattern POSIX_CLASS = Pattern.compile("\\[:(\\^?)([a-z]*):]");
    private static final Pattern UNICODE_CLASS = Pattern.compile("\\\\([pP])(?:([A-Z])|\\{(\\^?)(\\w+)})");
    private static final Pattern PERL_CLASS = Pattern.compile("\\\\[dDsSwW]");
    private static final Pattern HEX = Pattern.compile("x(?:(\\p{XDigit}{2})|\\{0*(\\p{XDigit}{1,6})})");
    private static final Pattern OCTAL = Pattern.compile("0[0-7]{0,2}|[1-7][0-7]{1,2}");

    private static final Map<String, String> POSIX_RANGES = Map.ofEntries(
            Map.entry("alnum", "0-9A-Za-z"),
            Map.entry("alpha", "A-Za-z"),
            Map.entry("ascii", "\\x00-\\x7F"),
            Map.entry("blank", "\\t "),
            Map.entry("cntrl", "\\x00-\\x1F\\x7F"),
            Map.entry("digit", "0-9"),
            Map.entry("graph", "!-~"),
            Map.entry("lower", "a-z"),
            Map.entry("print", " -~"),
            Map.entry("punct", "!-/:-@\\x5B-`{-~"),
            Map.entry("space", "\\t-\\r "),
            Map.entry("upper", "A-Z"),
            Map.entry("word", "0-9A-Za-z_"),
            Map.entry("xdigit", "0-9A-Fa-f"));

    private final String source;
    private final StringBuilder out = new StringBuilder();
    private final Deque<Boolean> multilineOutside = new ArrayDeque<>();
    private boolean multiline;
    private boolean hasOperand;
    private String pendingFlags = "";
    private int at;

    private Re2Syntax(String source) {
        this.source = source;
    }

    static String toJava(String expression) {
        Re2Syntax syntax = new Re2Syntax(expression);
        while (syntax.at < expression.length()) {
            syntax.token();
        }
        return syntax.out.toString();
    }

    private void token() {
        Matcher repeat = take(REPEAT);
        if (repeat.hasMatch()) {
            if (!hasOperand) {
                throw error("nothing to repeat before " + repeat.group());
            }
            out.append(repeat.group(1));
            hasOperand = false;
            return;
        }
        if (setFlags(FLAGS)) {
            return;
        }
        // Flags are written only now, because a repeat that follows flags applies to what came before them.
        out.append(pendingFlags);
        pendingFlags = "";
        hasOperand = true;
        if (!namedClass()) {
            int c = nextCodePoint();
            switch (c) {
                case '\\' -> escape();
                case '[' -> characterClass();
                case '(' -> openGroup();
                case ')' -> closeGroup();
                case '$' -> out.append(multiline ? "$" : "\\z");
                case '.', '^' -> out.append((char) c);
                case '|' -> {
                    out.append('|');
                    hasOperand = false;
                }
                default -> literal(c);
            }
        }
    }

    private void escape() {
        if (skip("Q")) {
            while (at < source.length() && !skip("\\E")) {
                literal(nextCodePoint());
            }
        } else if (skip("A") || skip("z") || skip("b") || skip("B")) {
            out.append(source, at - 2, at);
        } else {
            literal(escapedCharacter());
        }
    }

    private int escapedCharacter() {
        Matcher hex = take(HEX);
        if (hex.hasMatch()) {
            return Integer.parseInt(hex.group(1) != null ? hex.group(1) : hex.group(2), 16);
        }
        Matcher octal = take(OCTAL);
        if (octal.hasMatch()) {
            return Integer.parseInt(octal.group(), 8);
        }
        int c = nextCodePoint();
        int control = "afnrtv".indexOf(c);
        if (control >= 0) {
            return "\007\f\n\r\t\013".charAt(control);
        }
        if (c < 0x80 && Character.isLetterOrDigit(c)) {
            throw error("invalid escape sequence \\" + Character.toString(c));
        }
        return c;
    }

    private void openGroup() {
        hasOperand = false;
        multilineOutside.push(multiline);
        out.append("(?:");
        if (!setFlags(GROUP_FLAGS) && !take(GROUP_NAME).hasMatch() && skip("?")) {
            throw error("unsupported syntax after (?");
        }
    }

    private boolean setFlags(Pattern syntax) {
        Matcher flags = take(syntax);
        if (flags.hasMatch()) {
            // U, for ungreedy, cannot change whether there is a match.
            String on = flags.group(1).replace("U", "");
            String off = flags.group(2) == null ? "" : flags.group(2).replace("U", "");
            pendingFlags += (on.isEmpty() ? "" : "(?" + on + ")") + (off.isEmpty() ? "" : "(?-" + off + ")");
            multiline = (multiline || on.contains("m")) && !off.contains("m");
        }
        return flags.hasMatch();
    }

    private void closeGroup() {
        if (multilineOutside.isEmpty()) {
            throw error("unexpected )");
        }
        multiline = multilineOutside.pop();
        out.append(')');
    }

    private void characterClass() {
        out.append(skip("^") ? "[^" : "[");
        do {
            if (!posixClass() && !namedClass()) {
                literal(classCharacter());
                if (!source.startsWith("-]", at) && skip("-")) {
                    out.append('-');
                    literal(classCharacter());
                }
            }
        } while (!skip("]"));
        out.append(']');
    }

    private int classCharacter() {
        return skip("\\") ? escapedCharacter() : nextCodePoint();
    }

    private boolean posixClass() {
        Matcher posix = take(POSIX_CLASS);
        if (posix.hasMatch()) {
            String ranges = POSIX_RANGES.get(posix.group(2));
            if (ranges == null) {
                throw error("unknown class " + posix.group());
            }
            out.append('[').append(posix.group(1)).append(ranges).append(']');
        }
        return posix.hasMatch();
    }

    private boolean namedClass() {
        Matcher perl = take(PERL_CLASS);
        if (perl.hasMatch()) {
            out.append(
                    switch (perl.group()) {
                        case "\\s" -> "[\\t\\n\\f\\r ]";
                        case "\\S" -> "[^\\t\\n\\f\\r ]";
                        default -> perl.group();
                    });
            return true;
        }
        Matcher unicode = take(UNICODE_CLASS);
        if (unicode.hasMatch()) {
            boolean negated = unicode.group(1).equals("P") != "^".equals(unicode.group(3));
            String name = unicode.group(2) != null ? unicode.group(2) : unicode.group(4);
            if (name.equals("Any")) {
                out.append(negated ? "[^" : "[").append("\\x00-\\x{10FFFF}]");
            } else {
                boolean script = name.length() > 2 || name.equals("Yi");
                out.append(negated ? "\\P{" : "\\p{")
                        .append(script ? "sc=" : "")
                        .append(name)
                        .append('}');
            }
        }
        return unicode.hasMatch();
    }

    private void literal(int codePoint) {
        // Every stray byte in a path reads as U+FFFD, so one in the pattern would match all the others.
        if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE) {
            throw error("it is not UTF-8; write . for a stray byte");
        }
        out.append("\\x{").append(Integer.toHexString(codePoint)).append('}');
    }

    private int nextCodePoint() {
        if (at == source.length()) {
            throw error("it ends too early");
        }
        int codePoint = source.codePointAt(at);
        at += Character.charCount(codePoint);
        return codePoint;
    }

    private boolean skip(String text) {
        boolean found = source.startsWith(text, at);
        at += found ? text.length() : 0;
        return found;
    }

    private Matcher take(Pattern token) {
        Matcher matcher = token.matcher(source).region(at, source.length());
        if (matcher.lookingAt()) {
            at = matcher.end();
        }
        return matcher;
    }

    private PatternSyntaxException error(String description) {
        return new PatternSyntaxException(description, source, at);
    }
}
