/** The commands of {@code cairn objects}, which work on an IndexDb store. */
@NullMarked
package dev.cairn.tools.objects;

import org.jspecify.annotations.NullMarked;
