/**
 * The local search that improves on Truncated-Pivot's clustering, from the recovered edges alone.
 * Start at {@link io.pivotstream.clustering.refine.Refinement}.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package io.pivotstream.clustering.refine;

import org.jspecify.annotations.NullMarked;
