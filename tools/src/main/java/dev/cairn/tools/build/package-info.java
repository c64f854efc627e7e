/** Steps of the build that need the command's own classes. */
@NullMarked
package dev.cairn.tools.build;

import org.jspecify.annotations.NullMarked;
