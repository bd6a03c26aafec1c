package io.pivotstream.files.edges;

import java.util.List;

/**
 * All that reading a graph file gave.
 *
 * @param description one line that says how the file was read and what it holds
 * @param notices what was left out, merged or guessed
 */
public record CollectedEdges(
    VertexNumbers ids, PackedEdges edges, String description, List<String> notices) {}
