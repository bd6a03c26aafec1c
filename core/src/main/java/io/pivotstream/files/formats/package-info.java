/**
 * One reader for each format of graph file, and one for rules. Start at {@link
 * io.pivotstream.files.formats.GraphReader}. A new format needs a constant in {@code FileFormat}, a
 * reader that fills the {@code EdgeCollector}, and a case in {@code FormatDetector}.
 *
 * <p>Internal: its classes are public only for pivotstream's own packages.
 */
@NullMarked
package io.pivotstream.files.formats;

import org.jspecify.annotations.NullMarked;
