/**
 * What is kept for each vertex, with no Kafka in it. Start at {@link
 * io.pivotstream.sketch.Ranking}, which decides how much that is.
 *
 * <p>Internal: it may change in any release, but for {@link io.pivotstream.sketch.Budget}, which is
 * API.
 */
@NullMarked
package io.pivotstream.sketch;

import org.jspecify.annotations.NullMarked;
