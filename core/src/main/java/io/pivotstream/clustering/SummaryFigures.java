package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.Anomalies;
import io.pivotstream.schemas.Summary;
import org.jspecify.annotations.Nullable;

/**
 * What a summary says of a graph and its labels.
 *
 * @param labelsChanged the vertices that are new, gone or in another cluster
 * @param objective null where it is the cost
 */
public record SummaryFigures(
    int vertices,
    long edges,
    int clusters,
    int labelsChanged,
    Summary.Cost cost,
    Summary.@Nullable Objective objective,
    int interestingVertices,
    int sketchedVertices,
    Anomalies anomalies) {}
