/** The commands of {@code cairn idpath}, which turn IDs into paths and back. */
@NullMarked
package dev.cairn.tools.idpath;

import org.jspecify.annotations.NullMarked;
