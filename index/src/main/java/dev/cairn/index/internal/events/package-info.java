/** Events for the JDK Flight Recorder. */
@NullMarked
package dev.cairn.index.internal.events;

import org.jspecify.annotations.NullMarked;
