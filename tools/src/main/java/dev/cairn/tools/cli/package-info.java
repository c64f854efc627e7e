/** What all commands share: declaring and parsing arguments, the standard streams, and reporting errors. */
@NullMarked
package dev.cairn.tools.cli;

import org.jspecify.annotations.NullMarked;
