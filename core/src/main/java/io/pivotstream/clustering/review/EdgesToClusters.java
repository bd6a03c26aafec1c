package io.pivotstream.clustering.review;

import io.pivotstream.clustering.graph.SparseGraph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** The edges from some vertices to each cluster: what they save in all, and the strongest. */
final class EdgesToClusters {
  private static final int NONE = -1;

  private final SparseGraph graph;
  private final double[] sums;
  private final double[] doubts;
  private final int[] strongestEdges;
  private final int[] strongestEnds;
  private final IntArrayList reached = new IntArrayList();

  EdgesToClusters(SparseGraph graph, int clusterCount) {
    this.graph = graph;
    sums = new double[clusterCount];
    doubts = new double[clusterCount];
    strongestEdges = new int[clusterCount];
    strongestEnds = new int[clusterCount];
    Arrays.fill(strongestEdges, NONE);
  }

  void add(int vertex, int edge, int cluster, double saving, double doubt) {
    doubts[cluster] += doubt;
    sums[cluster] += saving;
    if (strongestEdges[cluster] == NONE) {
      reached.add(cluster);
    } else if (graph.score(edge) <= graph.score(strongestEdges[cluster])) {
      return;
    }
    strongestEdges[cluster] = edge;
    strongestEnds[cluster] = vertex;
  }

  int reachedCount() {
    return reached.size();
  }

  int reached(int index) {
    return reached.getInt(index);
  }

  double sum(int cluster) {
    return sums[cluster];
  }

  double doubt(int cluster) {
    return doubts[cluster];
  }

  int strongestEdge(int cluster) {
    return strongestEdges[cluster];
  }

  /** The near end of the strongest edge. */
  int strongestEnd(int cluster) {
    return strongestEnds[cluster];
  }

  void clear() {
    for (int i = 0; i < reached.size(); i++) {
      sums[reached.getInt(i)] = 0;
      doubts[reached.getInt(i)] = 0;
      strongestEdges[reached.getInt(i)] = NONE;
    }
    reached.clear();
  }
}
