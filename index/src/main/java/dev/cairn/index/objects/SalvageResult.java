package dev.cairn.index.objects;

import java.nio.file.Path;

/**
 * What {@link IndexDb#salvage} did.
 *
 * @param recordCount of intact records that it kept
 * @param damagedLog the directory that now has the damaged files, unchanged
 */
public record SalvageResult(long recordCount, Path damagedLog) {}
