/**
 * Turns a gathered graph into labels, with their cost and the events since the run before. It has
 * no Kafka in it. Start at {@link io.pivotstream.clustering.Solver}.
 *
 * <p>Internal: it may change in any release, but for {@link io.pivotstream.clustering.Options},
 * which is API.
 */
@NullMarked
package io.pivotstream.clustering;

import org.jspecify.annotations.NullMarked;
