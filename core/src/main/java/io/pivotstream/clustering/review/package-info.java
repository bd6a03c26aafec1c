/**
 * Finds the decisions of a run that a person should look at first. Start at {@link
 * io.pivotstream.clustering.review.ReviewQueue}.
 *
 * <p>Internal: it may change in any release, but for {@link
 * io.pivotstream.clustering.review.CloseCall}, which is API.
 */
@NullMarked
package io.pivotstream.clustering.review;

import org.jspecify.annotations.NullMarked;
