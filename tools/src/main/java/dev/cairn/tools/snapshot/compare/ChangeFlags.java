package dev.cairn.tools.snapshot.compare;

import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.query.Change;
import dev.cairn.dbfile.query.Change.Field;
import java.util.Locale;

/** The letters by which {@code cairn diff} shows and filters changes. */
final class ChangeFlags {
    private static final String ALL = "-+~dfmslxo";

    private ChangeFlags() {}

    /** The characters before a path, such as {@code f~sl~}. With owners there is a sixth, as in {@code f~sl~o}. */
    static String of(Change change, boolean withOwners) {
        char type = change.entry().type() == FileType.DIRECTORY ? 'd' : 'f';
        String marks = switch (change.kind()) {
            case REMOVED -> "----";
            case ADDED -> "++++";
            case MOVED -> ">>>>";
            case CHANGED ->
                "" + letter(change, Field.MODE, 'm')
                        + letter(change, Field.SIZE, 's')
                        + letter(change, Field.TIME, 'l')
                        + letter(change, Field.DIGEST, 'x');
        };
        if (!withOwners) {
            return type + marks;
        }
        char sameOwner = change.kind() == Change.Kind.CHANGED ? '~' : marks.charAt(0);
        return type + marks + (change.fields().contains(Field.OWNER) ? 'o' : sameOwner);
    }

    private static char letter(Change change, Field field, char letter) {
        return change.fields().contains(field) ? letter : '~';
    }

    static String parseFilter(String filter) {
        String flags = filter.toLowerCase(Locale.ROOT);
        if (flags.chars().anyMatch(flag -> ALL.indexOf(flag) < 0)) {
            throw new IllegalArgumentException("'" + filter + "' is not a set of the flags - + ~ d f m s l x o");
        }
        return flags;
    }

    /** Whether the change has every flag in the filter. A move counts as both a removal and an addition. */
    static boolean matches(String filter, Change change) {
        String flags = of(change, true);
        String held = switch (change.kind()) {
            case MOVED -> flags + "-+";
            case CHANGED -> flags + "~";
            case REMOVED, ADDED -> flags;
        };
        return filter.chars().allMatch(flag -> held.indexOf(flag) >= 0);
    }
}
