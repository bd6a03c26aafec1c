/**
 * Splits lines into rows and cells, and describes names and values. Start at {@link
 * io.pivotstream.files.table.Table}, which every reader of edges, labels or rules steps through.
 *
 * <p>Internal: its classes are public only for the rest of {@code files}.
 */
@NullMarked
package io.pivotstream.files.table;

import org.jspecify.annotations.NullMarked;
