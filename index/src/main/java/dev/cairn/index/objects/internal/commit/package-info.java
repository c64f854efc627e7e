/** Plans changes to items, and writes them to the content files, the log and the catalog in a safe order. */
@NullMarked
package dev.cairn.index.objects.internal.commit;

import org.jspecify.annotations.NullMarked;
