/**
 * Reads edges, labels and rules. Start at {@link io.pivotstream.files.formats.GraphReader}. A new
 * format of tables needs only a {@code Table}, opened there and in {@code TableOpener}. Any other
 * needs a reader that fills the {@code EdgeCollector}, and a case in {@code FormatDetector}.
 *
 * <p>Internal: its classes are public only for pivotstream's own packages.
 */
@NullMarked
package io.pivotstream.files.formats;

import org.jspecify.annotations.NullMarked;
