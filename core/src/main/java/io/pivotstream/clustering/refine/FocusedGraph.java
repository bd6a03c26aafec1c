package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.graph.Members;
import io.pivotstream.clustering.graph.NeighbourValues;
import io.pivotstream.clustering.rules.ExclusionTokens;
import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.ShortArray;
import io.pivotstream.clustering.storage.Storage;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The members of some clusters, and after them one <em>stand-in</em> for each other cluster that
 * attracts any of them. Only the members' edges are read. That leaves out the edges between two
 * stand-ins, which therefore may not share a cluster.
 */
final class FocusedGraph {
  private static final int NONE = -1;

  private final SearchGraph whole;
  private final int[] start;

  /** The vertices of the focused clusters, ascending. */
  private final int[] members;

  /** Each vertex's place among the members, or its stand-in's after them, or {@link #NONE}. */
  private final int[] nodes;

  private int nodeCount;

  /** Focuses on the clusters that these vertices have in {@code start}. */
  FocusedGraph(SearchGraph whole, int[] start, int[] focus) {
    this.whole = whole;
    this.start = start;
    boolean[] focused = new boolean[start.length];
    for (int vertex : focus) {
      focused[start[vertex]] = true;
    }
    members = IntStream.range(0, start.length).filter(vertex -> focused[start[vertex]]).toArray();
    nodeCount = members.length;
    int[] standIns = numberStandIns(focused);
    nodes = Arrays.stream(start).map(cluster -> standIns[cluster]).toArray();
    for (int place = 0; place < members.length; place++) {
      nodes[members[place]] = place;
    }
  }

  int memberCount() {
    return members.length;
  }

  /** Each node's cluster at the start, numbered below the number of nodes. */
  int[] startClusters() {
    int[] clusters = new int[nodeCount];
    for (int vertex = 0; vertex < nodes.length; vertex++) {
      if (nodes[vertex] != NONE) {
        clusters[nodes[vertex]] = start[vertex];
      }
    }
    Members.compact(clusters, start.length);
    return clusters;
  }

  /** Each vertex's cluster, given each node's. It has the number of one of its members. */
  int[] toVertices(int[] clusters) {
    int[] result = PieceCrossover.byLeader(start);
    int[] leaders = new int[nodeCount];
    Arrays.fill(leaders, NONE);
    for (int vertex = 0; vertex < nodes.length; vertex++) {
      if (nodes[vertex] != NONE) {
        int cluster = clusters[nodes[vertex]];
        leaders[cluster] = leaders[cluster] == NONE ? vertex : leaders[cluster];
        result[vertex] = leaders[cluster];
      }
    }
    return result;
  }

  SearchGraph build(Storage into) {
    if (members.length == nodes.length) {
      return whole;
    }
    long room = 2 * Arrays.stream(members).mapToLong(whole::degree).sum();
    int[] first = new int[nodeCount + 1];
    IntArray target = into.ints(Math.min(room, whole.halfEdgeCount()));
    ShortArray weight = into.shorts(Math.min(room, whole.halfEdgeCount()));
    copyMembers(first, target, weight);
    fillStandIns(first, target, weight);
    int[] sizes = new int[nodeCount];
    for (int vertex = 0; vertex < nodes.length; vertex++) {
      if (nodes[vertex] != NONE) {
        sizes[nodes[vertex]] += whole.size(vertex);
      }
    }
    ExclusionTokens tokens = whole.tokens.contract(nodes, nodeCount, members.length);
    return new SearchGraph(first, target, weight, into, whole.prices, sizes, tokens);
  }

  /** By cluster. */
  private int[] numberStandIns(boolean[] focused) {
    int[] standIns = new int[start.length];
    Arrays.fill(standIns, NONE);
    for (int place = 0; members.length < start.length && place < members.length; place++) {
      for (int edge = whole.first[members[place]]; edge < whole.first[members[place] + 1]; edge++) {
        int cluster = start[whole.target.get(edge)];
        if (!focused[cluster] && standIns[cluster] == NONE && whole.weight.get(edge) > 0) {
          standIns[cluster] = nodeCount++;
        }
      }
    }
    return standIns;
  }

  /** Leaves the count of each stand-in's edges in the place after its own. */
  private void copyMembers(int[] first, IntArray target, ShortArray weight) {
    NeighbourValues neighbours =
        new NeighbourValues(whole.first, whole.target, nodes, i -> members[i], members.length);
    int kept = 0;
    for (int place = 0; place < members.length; place++) {
      int next = neighbours.start(place);
      for (int edge = whole.first[members[place]]; edge < whole.first[members[place] + 1]; edge++) {
        int other = neighbours.values()[next++];
        if (other != NONE) {
          target.set(kept, other);
          weight.set(kept++, whole.weight.get(edge));
        }
        if (other >= members.length) {
          first[other + 1]++;
        }
      }
      first[place + 1] = kept;
    }
  }

  private void fillStandIns(int[] first, IntArray target, ShortArray weight) {
    for (int node = members.length; node < nodeCount; node++) {
      first[node + 1] += first[node];
    }
    int[] filled = first.clone();
    for (int place = 0; place < members.length; place++) {
      for (int edge = first[place]; edge < first[place + 1]; edge++) {
        int other = target.get(edge);
        if (other >= members.length) {
          target.set(filled[other], place);
          weight.set(filled[other]++, weight.get(edge));
        }
      }
    }
  }
}
