package io.pivotstream.clustering.resident;

import static io.pivotstream.clustering.resident.ResidentGraph.NONE;

import io.pivotstream.clustering.graph.OffsetArrays;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.graph.VertexTable;
import io.pivotstream.clustering.storage.Storage;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;

/**
 * Copies vertices of a {@link ResidentGraph} into a {@link SparseGraph}. After them may come
 * <em>stand-ins</em>, each of which has the edges that lead to some set of other vertices.
 */
final class Subgraph {
  private static final byte[] NO_ID = {};

  private final ResidentGraph graph;
  private final int[] chosen;
  private final IntBinaryOperator numbers;
  private int[] clustersAround = {};
  private final Storage storage;
  private final int[] offsets;
  private final long[] unknownDegrees;
  private final OffsetArrays edges;

  /**
   * @param chosen in ascending order of fingerprint
   * @param numbers given a vertex and its cluster, its place in {@code chosen}, or its stand-in's
   *     after them, or {@link ResidentGraph#NONE} to leave its edges out
   */
  Subgraph(
      ResidentGraph graph, int[] chosen, int standIns, IntBinaryOperator numbers, Storage storage) {
    this.graph = graph;
    this.chosen = chosen;
    this.numbers = numbers;
    this.storage = storage;
    offsets = new int[chosen.length + standIns + 1];
    unknownDegrees = new long[chosen.length + standIns];
    long room = Arrays.stream(chosen).mapToLong(graph::knownDegree).sum() * (standIns > 0 ? 2 : 1);
    edges =
        new OffsetArrays(
            offsets, storage.ints(room), graph.weighted() ? storage.shorts(room) : null);
  }

  static SparseGraph whole(ResidentGraph graph, Storage storage) {
    int[] chosen = graph.vertices.inOrder(v -> graph.hasEdges(v) || graph.isLabelled(v));
    int[] numbers = new int[graph.vertexLimit()];
    for (int number = 0; number < chosen.length; number++) {
      numbers[chosen[number]] = number;
    }
    return new Subgraph(graph, chosen, 0, (vertex, cluster) -> numbers[vertex], storage)
        .build(vertex -> true, true);
  }

  /**
   * Makes the one copy.
   *
   * @param guessed which vertices keep their unknown edges, for the search to guess at
   * @param named whether the vertices keep their ids
   */
  SparseGraph build(IntPredicate guessed, boolean named) {
    int count = unknownDegrees.length;
    VertexTable.Builder table = VertexTable.builder(storage);
    int[] degrees = new int[count];
    BitSet whole = new BitSet();
    for (int number = 0; number < chosen.length; number++) {
      int vertex = chosen[number];
      table.add(
          graph.fingerprint(vertex),
          named ? graph.vertices.id(vertex) : NO_ID,
          graph.hash(vertex),
          0);
      degrees[number] = graph.degree(vertex);
      whole.set(number, graph.isWhole(vertex));
      copyEdges(number);
      if (!graph.complete(vertex) && guessed.test(vertex)) {
        unknownDegrees[number] = unknownEdgesInside(vertex);
      }
    }
    for (int number = chosen.length; number < count; number++) {
      // At this degree the guesses take no stand-in for a witness.
      table.add(graph.fingerprint(chosen[chosen.length - 1]) + number, NO_ID, 0, 0);
      degrees[number] = Integer.MAX_VALUE;
      whole.set(number);
    }
    fillStandIns();
    if (named || Arrays.stream(unknownDegrees).anyMatch(degree -> degree > 0)) {
      edges.sortAll();
    }
    return SparseGraph.of(
        graph.ranking(), table.build(), edges, degrees, whole, unknownDegrees, storage);
  }

  /** Leaves the count of each stand-in's edges in the offset after its own. */
  private void copyEdges(int number) {
    int vertex = chosen[number];
    int end = offsets[number];
    int degree = graph.knownDegree(vertex);
    clustersAround = IntArrays.grow(clustersAround, degree, 0);
    for (int place = 0; place < degree; place++) {
      // Apart, so that the look-ups overlap.
      clustersAround[place] = graph.clusters().of(graph.neighbour(vertex, place));
    }
    for (int place = 0; place < degree; place++) {
      int other = numbers.applyAsInt(graph.neighbour(vertex, place), clustersAround[place]);
      if (other != NONE) {
        edges.set(end++, other, graph.score(vertex, place));
      }
      if (other >= chosen.length) {
        offsets[other + 1]++;
      }
    }
    offsets[number + 1] = end;
  }

  private void fillStandIns() {
    for (int number = chosen.length; number + 1 < offsets.length; number++) {
      offsets[number + 1] += offsets[number];
    }
    int[] filled = Arrays.copyOfRange(offsets, chosen.length, offsets.length);
    for (int number = 0; filled.length > 1 && number < chosen.length; number++) {
      for (int edge = offsets[number]; edge < offsets[number + 1]; edge++) {
        if (edges.target(edge) >= chosen.length) {
          edges.set(filled[edges.target(edge) - chosen.length]++, number, edges.score(edge));
        }
      }
    }
  }

  /** Its known neighbours of high degree are a sample of its unknown ones. */
  private long unknownEdgesInside(int vertex) {
    int sample = 1;
    int inside = 1;
    for (int place = 0; place < graph.knownDegree(vertex); place++) {
      int other = graph.neighbour(vertex, place);
      if (graph.degree(other) > graph.ranking().budget().value()) {
        int number = numbers.applyAsInt(other, graph.clusters().of(other));
        sample++;
        inside += number != NONE && number < chosen.length ? 1 : 0;
      }
    }
    return Math.max(1, Math.round(graph.unknownDegree(vertex) * (double) inside / sample));
  }
}
