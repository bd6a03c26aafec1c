/**
 * What is kept for each vertex, with no Kafka in it. Start at {@link
 * io.pivotstream.sketch.Ranking}, which decides how much that is.
 */
@NullMarked
package io.pivotstream.sketch;

import org.jspecify.annotations.NullMarked;
