/**
 * Graph files in, labels out. Start at {@link io.pivotstream.files.GraphFile}; {@code LabelFile},
 * {@code LabelWriter} and {@code Score} read, write and judge labels, and {@code RuleFile} reads
 * rules.
 *
 * <p>A file passes through the subpackages in this order: {@code text} (bytes to lines), {@code
 * table} (lines to cells) or {@code parquet} (pages to cells), {@code roles} (which column is
 * what), {@code formats} (cells to edges, labels or rules) and {@code edges} (the rules for ids and
 * scores, and storage).
 *
 * <p>Internal: it serves the command line and the benchmarks.
 */
@NullMarked
package io.pivotstream.files;

import org.jspecify.annotations.NullMarked;
