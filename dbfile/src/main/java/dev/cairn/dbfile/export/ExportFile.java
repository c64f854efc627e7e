package dev.cairn.dbfile.export;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskOutputStream;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.dbfile.internal.companion.CompanionNames;
import dev.cairn.dbfile.internal.format.Header;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes a file as safely as {@link Exporter} does, for a format of the caller's own. */
public final class ExportFile {
    private ExportFile() {}

    /**
     * What goes into the file.
     *
     * @param <R> the result of writing it
     */
    @FunctionalInterface
    public interface Content<R> {
        /** Writes the whole content to a stream, and leaves the stream open. */
        R writeTo(OutputStream out) throws IOException;
    }

    /**
     * Writes a file, which appears only when it is complete and replaces any file of that name. A pipe, a character
     * device or a descriptor such as {@code /dev/stdout} is written to instead, after what it already holds.
     *
     * @return what the content returned
     * @throws IOException if {@code file} is a snapshot or a companion file, which is never replaced, or cannot be
     *     written
     */
    public static <R> R write(Path file, Content<R> content) throws IOException {
        if (Files.isRegularFile(file) && Header.hasMagic(file)) {
            throw new FileSystemException(file.toString(), null, "is a snapshot, and an export will not replace one");
        }
        if (Files.isRegularFile(file) && CompanionNames.hasMagicAtEitherEnd(file)) {
            throw new FileSystemException(
                    file.toString(), null, "is a companion file, and an export will not replace one");
        }
        try (StreamTarget stream = StreamTarget.open(file)) {
            if (stream != null) {
                return content.writeTo(stream);
            }
        }
        try (FileReplacement replacement = FileReplacement.replace(Disk.system(), file)) {
            replacement.sweepAbandoned();
            OutputStream out = new DiskOutputStream(replacement, 0);
            R result = content.writeTo(out);
            out.flush();
            replacement.commit();
            return result;
        }
    }
}
