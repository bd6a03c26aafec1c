/**
 * Proves a cost that no clustering can go below. Start at {@link
 * io.pivotstream.clustering.bound.LowerBound}.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package io.pivotstream.clustering.bound;

import org.jspecify.annotations.NullMarked;
