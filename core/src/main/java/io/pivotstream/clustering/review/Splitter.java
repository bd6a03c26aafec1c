package io.pivotstream.clustering.review;

import io.pivotstream.clustering.graph.Members;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.rules.Constraints;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a cluster would most easily come apart. It grows a part from one node, always adding
 * the node with the most weight to the part so far, as Stoer and Wagner's minimum cut does. That
 * fills a dense part before it crosses a weak link, so each step is a cut to try.
 */
final class Splitter {
  /** {@code other} is the most firmly held node outside the part that was grown. */
  record Split(int other, double margin, long pairs) {}

  private final SparseGraph graph;
  private final Prices prices;
  private final Constraints constraints;
  private final Savings savings;
  private final int[] clusters;
  private final double[] holds;

  /** The weight of each node's edges to the part. */
  private final double[] attached;

  private final boolean[] taken;
  private final IntArrayList order = new IntArrayList();

  /** Nodes by falling weight. One is queued again whenever its weight changes. */
  private final LongHeapPriorityQueue waiting = new LongHeapPriorityQueue();

  Splitter(
      SparseGraph graph,
      Prices prices,
      Constraints constraints,
      Savings savings,
      int[] clusters,
      double[] holds) {
    this.graph = graph;
    this.prices = prices;
    this.constraints = constraints;
    this.savings = savings;
    this.clusters = clusters;
    this.holds = holds;
    attached = new double[clusters.length];
    taken = new boolean[clusters.length];
  }

  /**
   * The most urgent split of the node's cluster with two nodes or more on each side. Call it once
   * for a cluster.
   */
  @Nullable Split split(int start, int nodeCount, int size) {
    order.clear();
    waiting.enqueue(entry(start));
    double cut = 0;
    long grown = 0;
    Split best = null;
    int bestLength = 0;
    while (!waiting.isEmpty()) {
      long entry = waiting.dequeueLong();
      int node = (int) entry;
      if (taken[node] || entry != entry(node)) {
        continue;
      }
      cut += take(node) - attached[node];
      grown += constraints.size(node);
      long pairs = grown * (size - grown);
      double margin = cut - prices.missing() * (double) pairs;
      boolean even = order.size() > 1 && order.size() < nodeCount - 1;
      if (even
          && (best == null
              || Urgency.of(margin, pairs) > Urgency.of(best.margin(), best.pairs()))) {
        best = new Split(node, margin, pairs);
        bestLength = order.size();
      }
    }
    if (best == null || bestLength == order.size()) {
      return null; // Known edges do not reach the other side.
    }
    int other = order.getInt(bestLength);
    for (int i = bestLength; i < order.size(); i++) {
      other = holds[order.getInt(i)] > holds[other] ? order.getInt(i) : other;
    }
    return new Split(other, best.margin(), best.pairs());
  }

  /** Adds the node to the part, and returns the weight of its edges to the rest of its cluster. */
  private double take(int node) {
    taken[node] = true;
    order.add(node);
    double outward = 0;
    Members members = constraints.members();
    for (int member = members.first(node); member < members.end(node); member++) {
      int vertex = members.vertex(member);
      for (int edge = graph.firstEdge(vertex); edge < graph.endEdge(vertex); edge++) {
        int other = constraints.node(graph.target(edge));
        if (clusters[other] == clusters[node] && !taken[other]) {
          double saving = savings.bothWays(vertex, edge);
          outward += saving;
          attached[other] += saving;
          waiting.enqueue(entry(other));
        }
      }
    }
    return outward;
  }

  private long entry(int node) {
    return -(long) Math.round((float) (attached[node] * 100)) << Integer.SIZE | node;
  }
}
