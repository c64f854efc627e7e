/** An item as the log has it: its key, version, headers and history, and the rules by which commits combine. */
@NullMarked
package dev.cairn.index.objects.internal.record;

import org.jspecify.annotations.NullMarked;
