/**
 * Proves a cost that no clustering can go below. Start at {@link
 * io.pivotstream.clustering.bound.LowerBound}.
 */
@NullMarked
package io.pivotstream.clustering.bound;

import org.jspecify.annotations.NullMarked;
