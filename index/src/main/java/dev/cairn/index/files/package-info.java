/** A managed directory whose items have stable IDs. Start at {@link dev.cairn.index.files.FileDatabase}. */
@NullMarked
package dev.cairn.index.files;

import org.jspecify.annotations.NullMarked;
