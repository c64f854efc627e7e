/** The table of all commands, {@link CairnCommand}, and the two commands that read it: help and completion. */
@NullMarked
package dev.cairn.tools.commands;

import org.jspecify.annotations.NullMarked;
