/** The log that makes each change to a FileDatabase's tree of items durable. */
@NullMarked
package dev.cairn.index.files.internal.idlog;

import org.jspecify.annotations.NullMarked;
