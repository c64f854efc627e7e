/** Prepares the command for use: its jar, its man pages and completions, and its start-up cache. */
@NullMarked
package dev.cairn.tools.build;

import org.jspecify.annotations.NullMarked;
