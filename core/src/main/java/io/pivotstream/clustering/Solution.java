package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.ClusterEvent;
import io.pivotstream.schemas.Label;
import io.pivotstream.schemas.Summary;
import java.util.BitSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a run has found, and how that differs from the run before. It holds on to that run's
 * labelling, so keep {@link #labelling} rather than this.
 */
public final class Solution implements Outcome {
  private final SparseGraph graph;
  private final PreviousLabels before;
  private final ClusterIds clusterIds;
  private final Labelling labelling;
  private final Summary.Cost cost;
  private final Bounds bounds;
  private final Summary.@Nullable Objective objective;
  private final BitSet relabelled = new BitSet();

  Solution(
      SparseGraph graph,
      PreviousLabels before,
      ClusterIds clusterIds,
      Labelling labelling,
      Summary.Cost cost,
      Summary.@Nullable Objective objective,
      Bounds bounds) {
    this.bounds = bounds;
    this.graph = graph;
    this.before = before;
    this.clusterIds = clusterIds;
    this.labelling = labelling;
    this.cost = cost;
    this.objective = objective;
    for (int vertex = 0; vertex < labelling.size(); vertex++) {
      int earlier = before.earlierCluster(vertex);
      if (earlier == PreviousLabels.NONE || before.id(earlier) != labelling.cluster(vertex)) {
        relabelled.set(vertex);
      }
    }
  }

  /** The graph that was solved, with the vertices that only a {@code same} rule keeps. */
  public SparseGraph graph() {
    return graph;
  }

  /** Its vertices are numbered as in {@link #graph}. */
  public Labelling labelling() {
    return labelling;
  }

  public Bounds bounds() {
    return bounds;
  }

  @Override
  public SummaryFigures figures() {
    return new SummaryFigures(
        graph.vertexCount(),
        graph.edgeCount(),
        clusters(),
        labelsChanged(),
        cost,
        objective,
        graph.interestingVertices(),
        graph.sketchedVertices(),
        graph.anomalies());
  }

  public int clusters() {
    return clusterIds.clusterCount();
  }

  public Summary.Cost cost() {
    return cost;
  }

  /** Null if the graph is not weighted and a missing pair costs 1, which makes it the cost. */
  public Summary.@Nullable Objective objective() {
    return objective;
  }

  /** The vertices that are new, gone or in another cluster. */
  public int labelsChanged() {
    return relabelled.cardinality() + before.gone().cardinality();
  }

  @Override
  public void forEachChange(String runId, BiConsumer<String, @Nullable Label> sink) {
    relabelled.stream()
        .forEach(
            vertex -> {
              String id = labelling.id(vertex);
              String cluster = Labelling.clusterId(labelling.cluster(vertex));
              sink.accept(id, new Label(id, cluster, earlierId(vertex), runId));
            });
    before.gone().stream().forEach(vertex -> sink.accept(before.labelling().id(vertex), null));
  }

  @Override
  public void forEachEvent(String runId, Consumer<ClusterEvent> sink) {
    clusterIds.forEachEvent(runId, sink);
  }

  private @Nullable String earlierId(int vertex) {
    int earlier = before.earlierCluster(vertex);
    return earlier == PreviousLabels.NONE ? null : Labelling.clusterId(before.id(earlier));
  }
}
