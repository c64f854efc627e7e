package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.query.Change;
import dev.cairn.dbfile.query.Change.Field;

/** The letters by which {@code cairn diff} shows and filters changes. */
final class ChangeFlags {
    private static final String ALL = "-+~dfmslx";

    private ChangeFlags() {}

    /** The five characters before a path, such as {@code f~sl~}. */
    static String of(Change change) {
        String type = change.entry().type() == FileType.DIRECTORY ? "d" : "f";
        return switch (change.kind()) {
            case REMOVED -> type + "----";
            case ADDED -> type + "++++";
            case MOVED -> type + ">>>>";
            case CHANGED ->
                type
                        + letter(change, Field.MODE, 'm')
                        + letter(change, Field.SIZE, 's')
                        + letter(change, Field.TIME, 'l')
                        + letter(change, Field.DIGEST, 'x');
        };
    }

    private static char letter(Change change, Field field, char letter) {
        return change.fields().contains(field) ? letter : '~';
    }

    static String parseFilter(String filter) {
        if (filter.isEmpty() || filter.chars().anyMatch(flag -> ALL.indexOf(flag) < 0)) {
            throw new IllegalArgumentException("'" + filter + "' is not a set of the flags - + ~ d f m s l x");
        }
        return filter;
    }

    /** Whether the change has every flag in the filter. A move counts as both a removal and an addition. */
    static boolean matches(String filter, Change change) {
        String held = switch (change.kind()) {
            case MOVED -> of(change) + "-+";
            case CHANGED -> of(change) + "~";
            case REMOVED, ADDED -> of(change);
        };
        return filter.chars().allMatch(flag -> held.indexOf(flag) >= 0);
    }
}
