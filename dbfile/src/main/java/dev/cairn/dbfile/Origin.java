package dev.cairn.dbfile;

import java.time.OffsetDateTime;

/**
 * Where, when and by what a snapshot was taken.
 *
 * @param root the absolute path of the tree
 * @param tool the program that wrote the file
 * @param os the operating system, in Go's spelling: {@code linux}, {@code darwin}, {@code windows}
 * @param architecture the processor, in Go's spelling: {@code amd64}, {@code arm64}
 * @param created when writing began
 */
public record Origin(BytePath root, String tool, String os, String architecture, OffsetDateTime created) {}
