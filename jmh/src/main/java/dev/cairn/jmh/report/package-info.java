/** The results of a run, as a table, as JSON and as charts. */
@NullMarked
package dev.cairn.jmh.report;

import org.jspecify.annotations.NullMarked;
