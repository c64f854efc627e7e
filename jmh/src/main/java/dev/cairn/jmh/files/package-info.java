/** Compares a large FileDatabase with a HashMap, and with a small FileDatabase. */
@NullMarked
package dev.cairn.jmh.files;

import org.jspecify.annotations.NullMarked;
