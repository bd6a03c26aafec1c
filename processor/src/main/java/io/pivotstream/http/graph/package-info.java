/**
 * Internal. Answers queries about vertices and clusters from the coordinator's graph. Start at
 * {@code GraphRoutes}; {@code ReviewRoute} gives the closest calls.
 */
@NullMarked
package io.pivotstream.http.graph;

import org.jspecify.annotations.NullMarked;
