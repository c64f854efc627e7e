/** The {@code cairn} command. Each subcommand is a class below, which parses, calls the library and prints. */
@NullMarked
package dev.cairn.tools;

import org.jspecify.annotations.NullMarked;
