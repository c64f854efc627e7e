package dev.cairn.dbfile.query;

import java.util.Optional;

/**
 * One difference between two snapshots, with who owned the entry on each side. If only the owner or the group differs,
 * the change is {@link Change.Kind#CHANGED} and has no fields.
 *
 * @param change all that differs besides the owner
 * @param leftOwner empty if the left side lacks the entry, or has no companion file that knows it
 * @param rightOwner the same for the right side
 */
public record OwnedChange(Change change, Optional<Owner> leftOwner, Optional<Owner> rightOwner) {

    /**
     * Who owns an entry.
     *
     * @param ownerId the numeric ID of the user
     * @param groupId the numeric ID of the group
     */
    public record Owner(long ownerId, long groupId) {}

    /** Whether both sides know the owner and the group, and either differs. */
    public boolean ownerDiffers() {
        return leftOwner.isPresent() && rightOwner.isPresent() && !leftOwner.equals(rightOwner);
    }
}
