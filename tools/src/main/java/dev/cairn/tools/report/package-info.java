/** The page that {@code cairn report} writes. Its HTML, CSS and scripts are resources of this package. */
@NullMarked
package dev.cairn.tools.report;

import org.jspecify.annotations.NullMarked;
