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
  record Split(int other, DecisionMargin decision) {}

  private final SparseGraph graph;
  private final Prices prices;
  private final Constraints constraints;
  private final Savings savings;
  private final int[] clusters;
  private final double[] holds;

  // The weight and the doubt of each node's edges to the part.
  private final double[] attached;
  private final double[] attachedDoubt;

  // The same of all the edges that leave the part.
  private double cut;
  private double cutDoubt;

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
    attachedDoubt = new double[clusters.length];
    taken = new boolean[clusters.length];
  }

  /**
   * The most urgent split of the node's cluster with two nodes or more on each side. Call it once
   * for a cluster.
   */
  @Nullable Split split(int start, int nodeCount, int size) {
    order.clear();
    waiting.enqueue(entry(start));
    cut = 0;
    cutDoubt = 0;
    long grown = 0;
    DecisionMargin best = null;
    int bestLength = 0;
    while (!waiting.isEmpty()) {
      long entry = waiting.dequeueLong();
      int node = (int) entry;
      if (taken[node] || entry != entry(node)) {
        continue;
      }
      take(node);
      grown += constraints.size(node);
      long pairs = grown * (size - grown);
      DecisionMargin decision =
          new DecisionMargin(cut - prices.missing() * (double) pairs, Math.max(0, cutDoubt), pairs);
      boolean even = order.size() > 1 && order.size() < nodeCount - 1;
      if (even && (best == null || decision.urgency() > best.urgency())) {
        best = decision;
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
    return new Split(other, best);
  }

  /** Adds the node to the part. */
  private void take(int node) {
    taken[node] = true;
    order.add(node);
    cut -= attached[node];
    cutDoubt -= attachedDoubt[node];
    Members members = constraints.members();
    for (int member = members.first(node); member < members.end(node); member++) {
      int vertex = members.vertex(member);
      for (int edge = graph.firstEdge(vertex); edge < graph.endEdge(vertex); edge++) {
        int other = constraints.node(graph.target(edge));
        if (clusters[other] == clusters[node] && !taken[other]) {
          double saving = savings.bothWays(vertex, edge);
          cut += saving;
          cutDoubt += savings.doubt(edge);
          attachedDoubt[other] += savings.doubt(edge);
          attached[other] += saving;
          waiting.enqueue(entry(other));
        }
      }
    }
  }

  private long entry(int node) {
    return -(long) Math.round((float) (attached[node] * 100)) << Integer.SIZE | node;
  }
}
