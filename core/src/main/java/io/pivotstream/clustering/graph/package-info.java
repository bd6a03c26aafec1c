/**
 * The graph as a run sees it: every vertex, the edges that the sketches gave back, and a summary of
 * the rest. Start at {@link io.pivotstream.clustering.graph.SparseGraph}.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package io.pivotstream.clustering.graph;

import org.jspecify.annotations.NullMarked;
