package dev.cairn.index.files;

import java.io.IOException;
import java.nio.file.Path;

/**
 * A temporary that a {@link FileDatabase} no longer needs and could not delete, such as the rest of a deleted folder
 * that held another user's files. It is no item, and only takes up space.
 *
 * @param path its absolute path
 * @param cause the first failure to delete something in it
 */
public record Leftover(Path path, IOException cause) {}
