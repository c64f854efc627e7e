/** FileDatabase beside a heap map, and beside itself when small. */
@NullMarked
package dev.cairn.jmh.files;

import org.jspecify.annotations.NullMarked;
