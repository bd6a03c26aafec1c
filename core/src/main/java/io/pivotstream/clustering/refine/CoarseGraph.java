package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.graph.Members;
import io.pivotstream.clustering.rules.Tokens;
import java.util.Arrays;
import java.util.function.IntToLongFunction;

/** A graph whose <em>nodes</em> are groups of vertices that move as one. */
final class CoarseGraph {
  // As in a SearchGraph.
  final int[] first;
  final int[] target;

  /** The vertices in each node. */
  final int[] size;

  final Tokens tokens;

  private final IntToLongFunction weights;

  private CoarseGraph(
      int[] first, int[] target, IntToLongFunction weights, int[] size, Tokens tokens) {
    this.tokens = tokens;
    this.first = first;
    this.target = target;
    this.weights = weights;
    this.size = size;
  }

  /** Each vertex as a node of its own. It shares the graph's edges. */
  static CoarseGraph of(SearchGraph graph) {
    int[] size = new int[graph.vertexCount()];
    Arrays.setAll(size, graph::size);
    short[] weight = graph.weight;
    return new CoarseGraph(graph.first, graph.target, edge -> weight[edge], size, graph.tokens);
  }

  int nodeCount() {
    return size.length;
  }

  long weight(int edge) {
    return weights.applyAsLong(edge);
  }

  /** Makes one node of each group, numbered below {@code count}, and adds up parallel edges. */
  CoarseGraph contract(int[] groups, int count) {
    int room = 0;
    for (int node = 0; node < nodeCount(); node++) {
      for (int edge = first[node]; edge < first[node + 1]; edge++) {
        room += groups[target[edge]] == groups[node] ? 0 : 1;
      }
    }
    int[] starts = new int[count + 1];
    int[] sizes = new int[count];
    int[] targets = new int[room];
    long[] sums = new long[room];
    int[] slots = new int[count];
    Arrays.fill(slots, -1);
    Members members = Members.of(groups, count);
    int filled = 0;
    for (int group = 0; group < count; group++) {
      for (int member = members.first(group); member < members.end(group); member++) {
        int node = members.vertex(member);
        sizes[group] += size[node];
        for (int edge = first[node]; edge < first[node + 1]; edge++) {
          int other = groups[target[edge]];
          if (other != group) {
            if (slots[other] < starts[group]) {
              slots[other] = filled;
              targets[filled++] = other;
            }
            sums[slots[other]] += weight(edge);
          }
        }
      }
      starts[group + 1] = filled;
    }
    return new CoarseGraph(
        starts, targets, edge -> sums[edge], sizes, tokens.contract(groups, count));
  }
}
