package dev.cairn.index.objects;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.objects.AuditFinding.Kind;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks that every item has its content and that every content file has its item, while the store is in use. */
record Audit(OpenStore store, Consumer<AuditFinding> listener) {
    private static final Pattern FILE_NAME = Pattern.compile("([0-9a-f]{32})\\.([0-9a-f]{2})\\.[0-9]{19}");

    void run() throws IOException {
        Listing items = new Listing(store, ObjectKey.FIRST, ObjectKey.LAST);
        for (Item item = items.next(); item != null; item = items.next()) {
            if (item.path().isPresent()) {
                checkContent(item.key(), item.path().get());
            }
        }
        for (Path directory : store.files.directories()) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(directory)) {
                for (Path file : files) {
                    if (isOrphan(file)) {
                        listener.accept(new AuditFinding(Kind.ORPHANED, file, Optional.empty()));
                    }
                }
            }
        }
    }

    private void checkContent(ObjectKey key, Path listedPath) throws IOException {
        Path path = listedPath;
        try (StoredObject object = store.openObject(key)) {
            if (object != null) {
                path = object.item().path().orElse(path);
                object.stream().transferTo(OutputStream.nullOutputStream());
            }
        } catch (StoreFormatException | ClosedByInterruptException notTheFilesFault) {
            throw notTheFilesFault;
        } catch (IOException failure) {
            Kind kind = failure instanceof NoSuchFileException ? Kind.MISSING : Kind.CORRUPT;
            listener.accept(new AuditFinding(kind, path, Optional.of(key)));
        }
    }

    /** Decided under the key's lock, where no commit is between its rename and its record. */
    private boolean isOrphan(Path file) throws IOException {
        Matcher name = FILE_NAME.matcher(String.valueOf(file.getFileName()));
        if (!name.matches()) {
            return true;
        }
        ObjectKey key = ObjectKey.of(name.group(1), Integer.parseInt(name.group(2), 16));
        return store.inside(() -> store.committer.locks().holding(key, () -> {
            ItemHolder stored = new ItemHolder();
            boolean owned = store.catalog.find(key, stored)
                    && store.toItem(stored).path().equals(Optional.of(file));
            return !owned && Files.exists(file, LinkOption.NOFOLLOW_LINKS);
        }));
    }
}
