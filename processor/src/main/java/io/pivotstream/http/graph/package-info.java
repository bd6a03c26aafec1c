/**
 * Internal. Answers queries about vertices and clusters from the coordinator's snapshot. Start at
 * {@code GraphRoutes}.
 */
@NullMarked
package io.pivotstream.http.graph;

import org.jspecify.annotations.NullMarked;
