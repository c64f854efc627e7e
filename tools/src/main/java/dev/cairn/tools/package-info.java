/** The {@code cairn} command: a class for each subcommand, which parses, calls the library and prints. */
@NullMarked
package dev.cairn.tools;

import org.jspecify.annotations.NullMarked;
