/**
 * Applies the rules for ids and scores to the edges of any format, and holds them compactly. Start
 * at {@link io.pivotstream.files.edges.EdgeCollector}.
 *
 * <p>Internal: its classes are public only for the rest of {@code files}.
 */
@NullMarked
package io.pivotstream.files.edges;

import org.jspecify.annotations.NullMarked;
