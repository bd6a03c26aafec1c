/**
 * Splits lines into rows and cells, and tells what a header's names mean. Graph files and label
 * files share it. Start at {@link io.pivotstream.files.table.RowReader}, or for JSON at {@link
 * io.pivotstream.files.table.JsonLinesReader}.
 *
 * <p>Internal: its classes are public only for the rest of {@code files}.
 */
@NullMarked
package io.pivotstream.files.table;

import org.jspecify.annotations.NullMarked;
