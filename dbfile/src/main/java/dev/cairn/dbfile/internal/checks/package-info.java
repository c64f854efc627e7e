/** What a query, a scan or an export checks of a snapshot before it works on it. */
@NullMarked
package dev.cairn.dbfile.internal.checks;

import org.jspecify.annotations.NullMarked;
