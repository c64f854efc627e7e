/**
 * Gives the scan, query and export packages what they need of an open snapshot beyond its public methods. This is the
 * only internal package that may use {@code Snapshot} and {@code EntryCursor}, and no other internal package may use it.
 */
@NullMarked
package dev.cairn.dbfile.internal.access;

import org.jspecify.annotations.NullMarked;
