package dev.cairn.tools.snapshot.compare;

import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.query.Change;
import dev.cairn.dbfile.query.Change.Field;
import dev.cairn.dbfile.query.OwnedChange;
import java.util.Locale;

/** The letters by which {@code cairn diff} shows and filters changes. */
final class ChangeFlags {
    private static final String ALL = "-+~dfmslxo";

    private ChangeFlags() {}

    /** The characters before a path, such as {@code f~sl~}. With owners there is a sixth, as in {@code f~sl~o}. */
    static String of(OwnedChange owned, boolean withOwners) {
        String flags = of(owned.change());
        if (!withOwners) {
            return flags;
        }
        char unchanged = owned.change().kind() == Change.Kind.CHANGED ? '~' : flags.charAt(1);
        return flags + (owned.ownerDiffers() ? 'o' : unchanged);
    }

    static boolean asksForOwners(String filter) {
        return filter.contains("o");
    }

    private static String of(Change change) {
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
        String flags = filter.toLowerCase(Locale.ROOT);
        if (flags.chars().anyMatch(flag -> ALL.indexOf(flag) < 0)) {
            throw new IllegalArgumentException("'" + filter + "' is not a set of the flags - + ~ d f m s l x o");
        }
        return flags;
    }

    /** Whether the change has every flag in the filter. A move counts as both a removal and an addition. */
    static boolean matches(String filter, OwnedChange owned) {
        String flags = of(owned, true);
        String held = switch (owned.change().kind()) {
            case MOVED -> flags + "-+";
            case CHANGED -> flags + "~";
            case REMOVED, ADDED -> flags;
        };
        return filter.chars().allMatch(flag -> held.indexOf(flag) >= 0);
    }
}
