/**
 * Internal. What a graph remembers of each edge under {@code --edges set} and {@code keyed}. Start
 * at {@code EdgeLog}, on which both are built.
 */
@NullMarked
package io.pivotstream.topology.edges;

import org.jspecify.annotations.NullMarked;
