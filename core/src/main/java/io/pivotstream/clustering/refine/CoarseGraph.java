package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.graph.Members;
import io.pivotstream.clustering.rules.ExclusionTokens;
import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.LongArray;
import io.pivotstream.clustering.storage.ShortArray;
import io.pivotstream.clustering.storage.Storage;
import java.util.Arrays;
import java.util.function.IntToLongFunction;

/** A graph whose <em>nodes</em> are groups of vertices that move as one. */
final class CoarseGraph {
  // As in a SearchGraph.
  final int[] first;
  final IntArray target;

  /** The vertices in each node. */
  final int[] size;

  final ExclusionTokens tokens;

  private final IntToLongFunction weights;

  /** Holds the edges, unless they are a search graph's. */
  private final Storage own;

  private CoarseGraph(
      int[] first,
      IntArray target,
      IntToLongFunction weights,
      int[] size,
      ExclusionTokens tokens,
      Storage own) {
    this.own = own;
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
    ShortArray weight = graph.weight;
    return new CoarseGraph(
        graph.first, graph.target, weight::get, size, graph.tokens, Storage.HEAP);
  }

  void free() {
    own.close();
  }

  int nodeCount() {
    return size.length;
  }

  long weight(int edge) {
    return weights.applyAsLong(edge);
  }

  /** Makes one node of each group, numbered below {@code count}, and adds up parallel edges. */
  CoarseGraph contract(int[] groups, int count, Storage into) {
    int room = 0;
    for (int node = 0; node < nodeCount(); node++) {
      for (int edge = first[node]; edge < first[node + 1]; edge++) {
        room += groups[target.get(edge)] == groups[node] ? 0 : 1;
      }
    }
    int[] starts = new int[count + 1];
    int[] sizes = new int[count];
    IntArray targets = into.ints(room);
    LongArray sums = into.longs(room);
    int[] slots = new int[count];
    Arrays.fill(slots, -1);
    Members members = Members.of(groups, count);
    int filled = 0;
    for (int group = 0; group < count; group++) {
      for (int member = members.first(group); member < members.end(group); member++) {
        int node = members.vertex(member);
        sizes[group] += size[node];
        for (int edge = first[node]; edge < first[node + 1]; edge++) {
          int other = groups[target.get(edge)];
          if (other != group) {
            if (slots[other] < starts[group]) {
              slots[other] = filled;
              targets.set(filled++, other);
            }
            sums.set(slots[other], sums.get(slots[other]) + weight(edge));
          }
        }
      }
      starts[group + 1] = filled;
    }
    return new CoarseGraph(starts, targets, sums::get, sizes, tokens.contract(groups, count), into);
  }
}
