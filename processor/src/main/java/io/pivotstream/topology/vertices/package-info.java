/**
 * Internal. Stores the vertices: batches wait in an inbox, and are folded into pages. Start at
 * {@code VertexTask}.
 */
@NullMarked
package io.pivotstream.topology.vertices;

import org.jspecify.annotations.NullMarked;
