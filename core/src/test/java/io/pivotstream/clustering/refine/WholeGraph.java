package io.pivotstream.clustering.refine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.InProcessGraph;
import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.rules.Constraints;
import io.pivotstream.schemas.Effort;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/** A graph on numbered ids with all its edges, beside what the product's sketches make of it. */
final class WholeGraph {
  final SparseGraph sparse;
  final Constraints free;

  private final IntArrayList ends;

  /** The id of each of the sparse graph's vertices. */
  private final int[] ids;

  /**
   * @param ends of distinct edges, two by two
   */
  WholeGraph(IntArrayList ends, Budget budget) {
    this.ends = ends;
    InProcessGraph sketches = new InProcessGraph(new Ranking(1, budget, 1));
    for (int end = 0; end < ends.size(); end += 2) {
      sketches.apply(false, bytes(ends.getInt(end)), bytes(ends.getInt(end + 1)));
    }
    sparse = sketches.gather();
    free = Constraints.none(sparse);
    ids = new int[sparse.vertexCount()];
    Arrays.setAll(ids, vertex -> Integer.parseInt(sparse.id(vertex)));
  }

  /**
   * A pair has an edge with chance {@code inside} if id / size is the same, else {@code outside}.
   */
  static IntArrayList planted(long seed, int count, int size, double inside, double outside) {
    Random random = new Random(seed);
    IntArrayList ends = new IntArrayList();
    for (int u = 0; u < count; u++) {
      for (int v = outside == 0 ? u - u % size : 0; v < u; v++) {
        if (random.nextDouble() < (u / size == v / size ? inside : outside)) {
          ends.add(u);
          ends.add(v);
        }
      }
    }
    return ends;
  }

  int edgeCount() {
    return ends.size() / 2;
  }

  /** The clustering that puts together the ids with one label. */
  int[] clustering(IntUnaryOperator labelOfId) {
    Map<Integer, Integer> numbers = new HashMap<>();
    return Arrays.stream(ids)
        .map(id -> numbers.computeIfAbsent(labelOfId.applyAsInt(id), label -> numbers.size()))
        .toArray();
  }

  int[] singletons() {
    return clustering(id -> id);
  }

  BitSet vertices(IntPredicate ofId) {
    BitSet vertices = new BitSet();
    for (int vertex = 0; vertex < ids.length; vertex++) {
      vertices.set(vertex, ofId.test(ids[vertex]));
    }
    return vertices;
  }

  /** Refines a clustering at the unweighted prices, everywhere if {@code around} is null. */
  int[] refine(int[] start, BitSet around, Effort effort, long seed) {
    return Refinement.refine(sparse, Prices.UNWEIGHTED, free, start, around, effort, seed);
  }

  /** The ids in each cluster. */
  Set<Set<Integer>> groups(int[] clustering) {
    Map<Integer, Set<Integer>> groups = new HashMap<>();
    for (int vertex = 0; vertex < ids.length; vertex++) {
      groups.computeIfAbsent(clustering[vertex], number -> new HashSet<>()).add(ids[vertex]);
    }
    return new HashSet<>(groups.values());
  }

  long cost(int[] clustering) {
    int[] clusterOfId = new int[Arrays.stream(ids).max().orElse(0) + 1];
    int[] members = new int[ids.length];
    long cost = 0;
    for (int vertex = 0; vertex < ids.length; vertex++) {
      clusterOfId[ids[vertex]] = clustering[vertex];
      cost += members[clustering[vertex]]++;
    }
    for (int end = 0; end < ends.size(); end += 2) {
      cost += clusterOfId[ends.getInt(end)] == clusterOfId[ends.getInt(end + 1)] ? -1 : 1;
    }
    return cost;
  }

  private static byte[] bytes(int id) {
    return Integer.toString(id).getBytes(UTF_8);
  }
}
