package io.pivotstream.files.edges;

import io.pivotstream.files.IdScope;
import java.util.List;

/**
 * All that reading a graph file gave.
 *
 * @param idScope {@code AUTO} only if the ids stand as the file has them
 * @param hasDataSets whether the rows name their ids' data sets
 * @param hasNonMatches whether some row was no edge by its verdict or score
 * @param description one line that says how the file was read and what it holds
 * @param notices what was left out, merged or guessed
 */
public record CollectedEdges(
    VertexNumbers ids,
    PackedEdges edges,
    IdScope idScope,
    boolean hasDataSets,
    boolean hasNonMatches,
    String description,
    List<String> notices) {}
