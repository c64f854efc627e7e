package dev.cairn.dbfile.scan;

/**
 * How far a phase of a scan has come.
 *
 * @param phase what is being done
 * @param count the number of entries recorded, or of files read
 * @param bytes the sizes of the files found, or the bytes read
 * @param totalCount what {@code count} will reach; 0 where that is not known, as during the walk
 * @param totalBytes what {@code bytes} will reach if every file can be read; 0 where {@code totalCount} is
 */
public record Progress(Phase phase, long count, long bytes, long totalCount, long totalBytes) {

    /** The stages of a scan. */
    public enum Phase {
        /** Reading directories. */
        WALKING,
        /** Reading the content of files. */
        HASHING
    }
}
