/** Runs the threads of a scan, and brings their results and failures back to the calling thread. */
@NullMarked
package dev.cairn.dbfile.scan.internal.threads;

import org.jspecify.annotations.NullMarked;
