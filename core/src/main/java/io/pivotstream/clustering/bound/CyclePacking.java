package io.pivotstream.clustering.bound;

import io.pivotstream.clustering.graph.Members;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.sketch.Scores;
import java.util.Arrays;

/**
 * Bounds the objective by packing <em>conflicts</em>: a path of attracting edges whose ends repel
 * or have no edge. Any clustering pays for a pair of each conflict. So if each conflict takes an
 * amount from the price of all its pairs, and no price is overdrawn, the amounts add up to a bound.
 *
 * <p>This is the cycle packing of Lange, Karrenbauer and Andres (ICML 2018), with two departures.
 * All conflicts that end at one vertex are packed together, as a flow down a breadth-first tree.
 * And a good clustering is the guide: a conflict in which it pays for just one pair wastes nothing,
 * so those go first. Their paths leave the first vertex's cluster at most once.
 */
final class CyclePacking {
  /** Prices are rounded down to millionths. */
  private static final int PARTS = 1_000_000;

  private enum Pass {
    /** Triangles with a repelling edge, which use least of the other prices. */
    TRIANGLES,
    REPELLING,
    /**
     * Runs once, so that either end may spend half of a missing pair's price and keep no record.
     */
    MISSING,
    UNGUIDED
  }

  private final SparseGraph graph;
  private final int[] clusters;
  private final int halfMissing;

  /** What is left of each edge's price, at both of its ends. Negative for one that repels. */
  private final IntArray left;

  /** For each vertex: one more than the source's edge to it, or 0 if it has none. */
  private final int[] edgeFromSource;

  /** For each vertex that the source has reached: what it has spent on their missing pair. */
  private final int[] spent;

  private final int[] spentBy;
  private final boolean[] inTree;

  // The tree, in the order of the search.
  private final int[] tree;
  private final int[] parents;
  private final int[] parentEdges;
  private final int[] flows;

  private long steps;
  private long packed;

  private CyclePacking(SparseGraph graph, int[] clusters, Prices prices, Storage storage) {
    this.graph = graph;
    this.clusters = clusters;
    halfMissing = (int) (prices.missing() * PARTS / 2);
    int[] byScore = new int[Scores.MAX + 1];
    Arrays.setAll(byScore, score -> (int) (prices.attraction(score) * PARTS));
    left = storage.ints(2L * graph.knownEdgeCount());
    for (int edge = 0; edge < 2 * graph.knownEdgeCount(); edge++) {
      left.set(edge, byScore[graph.score(edge)]);
    }
    int count = graph.vertexCount();
    edgeFromSource = new int[count];
    spent = new int[count];
    spentBy = new int[count];
    Arrays.fill(spentBy, -1);
    inTree = new boolean[count];
    tree = new int[count];
    parents = new int[count];
    parentEdges = new int[count];
    flows = new int[count];
  }

  /** Reads about {@code allowance} edges, beside a few passes over the graph. */
  static double pack(SparseGraph graph, int[] clusters, Prices prices, long allowance) {
    try (Storage scratch = graph.storage().child()) {
      return new CyclePacking(graph, clusters, prices, scratch).pack(allowance);
    }
  }

  private double pack(long allowance) {
    int[] sources = byCluster(clusters);
    run(Pass.TRIANGLES, sources, allowance / 5);
    run(Pass.REPELLING, sources, allowance * 2 / 5);
    if (halfMissing > 0) {
      run(Pass.MISSING, sources, allowance * 9 / 10);
    }
    run(Pass.UNGUIDED, sources, allowance);
    return (double) packed / PARTS;
  }

  /** One cluster after another, for the cache, in an order that their numbers have no say in. */
  private static int[] byCluster(int[] clusters) {
    int[] firstVertex = new int[clusters.length];
    for (int vertex = clusters.length - 1; vertex >= 0; vertex--) {
      firstVertex[clusters[vertex]] = vertex;
    }
    Members members = Members.of(Arrays.stream(clusters).map(c -> firstVertex[c]).toArray());
    Arrays.setAll(firstVertex, members::vertex);
    return firstVertex;
  }

  /** Shares the steps among the sources by their stakes. What one leaves goes to the rest. */
  private void run(Pass pass, int[] sources, long lastStep) {
    int[] stakes = Arrays.stream(sources).map(source -> stake(pass, source)).toArray();
    long stakesLeft = Arrays.stream(stakes).asLongStream().sum();
    for (int i = 0; i < sources.length && steps < lastStep; i++) {
      if (stakes[i] > 0) {
        double share = stakes[i] / (double) stakesLeft;
        visit(pass, sources[i], steps + (long) (share * (double) (lastStep - steps)));
        stakesLeft -= stakes[i];
      }
    }
  }

  /** How many of the vertex's edges suggest that it has conflicts to pack in this pass. */
  private int stake(Pass pass, int source) {
    int stake = 0;
    for (int edge = graph.firstEdge(source); edge < graph.endEdge(source); edge++) {
      stake += (pass == Pass.MISSING ? left.get(edge) > 0 : left.get(edge) < 0) ? 1 : 0;
    }
    return stake;
  }

  private void visit(Pass pass, int source, long lastStep) {
    for (int edge = graph.firstEdge(source); edge < graph.endEdge(source); edge++) {
      edgeFromSource[graph.target(edge)] = edge + 1;
    }
    boolean blocked = true;
    while (blocked && steps < lastStep) {
      blocked = flow(pass, source, grow(pass, source, lastStep));
    }
    for (int edge = graph.firstEdge(source); edge < graph.endEdge(source); edge++) {
      edgeFromSource[graph.target(edge)] = 0;
    }
  }

  /** Searches along the attracting edges that have some price left. Returns the tree's size. */
  private int grow(Pass pass, int source, long lastStep) {
    int size = 1;
    tree[0] = source;
    inTree[source] = true;
    for (int node = 0; node < size && steps < lastStep; node++) {
      if (pass == Pass.TRIANGLES && node > 0 && parents[node] > 0) {
        break;
      }
      int vertex = tree[node];
      boolean mayCross = pass == Pass.UNGUIDED || clusters[vertex] == clusters[source];
      int end = graph.endEdge(vertex);
      for (int edge = graph.firstEdge(vertex); edge < end; edge++) {
        int other = graph.target(edge);
        if (left.get(edge) > 0
            && !inTree[other]
            && (mayCross || clusters[other] == clusters[vertex])) {
          inTree[other] = true;
          tree[size] = other;
          parents[size] = node;
          parentEdges[size++] = edge;
        }
      }
      steps += 1 + graph.knownDegree(vertex);
    }
    steps += size;
    return size;
  }

  /**
   * Sends the greatest flow from the source to the vertices that it conflicts with, and clears the
   * tree. Returns whether an edge ran out, so that another tree may do more.
   */
  private boolean flow(Pass pass, int source, int size) {
    // Upwards, what each subtree could take; then downwards, what it gets and has to hand on.
    Arrays.fill(flows, 0, size, 0);
    inTree[source] = false;
    for (int node = size - 1; node > 0; node--) {
      inTree[tree[node]] = false;
      flows[node] =
          Math.min(left.get(parentEdges[node]), flows[node] + room(pass, source, tree[node]));
      flows[parents[node]] = Math.min(PARTS, flows[parents[node]] + flows[node]);
    }
    boolean blocked = false;
    for (int node = 1; node < size; node++) {
      int parent = parents[node];
      if (parent > 0) {
        flows[node] = Math.min(flows[node], flows[parent]);
        flows[parent] -= flows[node];
      }
      if (flows[node] > 0) {
        spend(tree[parent], parentEdges[node], flows[node]);
        blocked |= left.get(parentEdges[node]) == 0;
        int amount = Math.min(flows[node], room(pass, source, tree[node]));
        close(source, tree[node], amount);
        flows[node] -= amount;
      }
    }
    return blocked;
  }

  /** What is left of the price of putting the two together. */
  private int room(Pass pass, int source, int vertex) {
    if (edgeFromSource[vertex] > 0) {
      return Math.max(0, -left.get(edgeFromSource[vertex] - 1L));
    }
    if (pass != Pass.MISSING
        || (EdgesBetweenBlocks.partlyKnown(graph, source)
            && EdgesBetweenBlocks.partlyKnown(graph, vertex))) {
      return 0;
    }
    return halfMissing - (spentBy[vertex] == source ? spent[vertex] : 0);
  }

  private void close(int source, int vertex, int amount) {
    if (amount == 0) {
      return;
    }
    packed += amount;
    if (edgeFromSource[vertex] > 0) {
      spend(source, edgeFromSource[vertex] - 1, -amount);
    } else {
      spent[vertex] = amount + (spentBy[vertex] == source ? spent[vertex] : 0);
      spentBy[vertex] = source;
    }
  }

  private void spend(int vertex, int edge, int amount) {
    left.add(edge, -amount);
    left.add(graph.edgeBetween(graph.target(edge), vertex), -amount);
    steps += 4;
  }
}
