package io.pivotstream.clustering.bound;

import io.pivotstream.clustering.graph.NeighbourValues;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.Storage;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The known edges between blocks, as offset arrays, for stars whose leaves are in different blocks.
 * It also has an unused edge from each vertex to a <em>mate</em> in its own block, since a centre
 * needs that leaf to be charged for every edge that leads out.
 */
final class EdgesBetweenBlocks {
  private final SparseGraph graph;
  private final int[] blocks;
  private final int[] offsets;
  private final IntArray targets;
  private final Storage storage;

  /**
   * Copies the edges.
   *
   * @param blocks for each vertex, one that stands for its block
   * @param mates for each vertex, its mate or a negative number
   */
  EdgesBetweenBlocks(SparseGraph graph, int[] blocks, int[] mates, Storage storage) {
    this.storage = storage;
    this.graph = graph;
    this.blocks = blocks;
    NeighbourValues blocksAround = graph.neighbourValues(blocks, vertex -> vertex, blocks.length);
    NeighbourValues matesAround = graph.neighbourValues(mates, vertex -> vertex, blocks.length);
    offsets = new int[blocks.length + 1];
    targets = storage.ints(0);
    int count = 0;
    for (int vertex = 0; vertex < blocks.length; vertex++) {
      targets.ensure((long) count + graph.knownDegree(vertex));
      int block = blocks[vertex];
      int mate = mates[vertex];
      int next = blocksAround.start(vertex);
      matesAround.start(vertex);
      for (int edge = graph.firstEdge(vertex); edge < graph.endEdge(vertex); edge++) {
        int target = graph.target(edge);

        targets.set(count, target);
        count +=
            differ(blocksAround.values()[next], block)
                | (1 - differ(target, mate))
                | (1 - differ(matesAround.values()[next++], vertex));
      }
      offsets[vertex + 1] = count;
    }
  }

  /** Every known edge, with each vertex a block of its own. */
  static EdgesBetweenBlocks whole(SparseGraph graph) {
    int[] mates = new int[graph.vertexCount()];
    Arrays.fill(mates, -1);
    return new EdgesBetweenBlocks(
        graph, IntStream.range(0, mates.length).toArray(), mates, Storage.HEAP);
  }

  Storage storage() {
    return storage;
  }

  long seed() {
    return graph.ranking().seed();
  }

  int vertexCount() {
    return blocks.length;
  }

  int edgeCount() {
    return offsets[blocks.length] / 2;
  }

  int block(int vertex) {
    return blocks[vertex];
  }

  /** Whether two such vertices may have an edge that is not known. */
  static boolean partlyKnown(SparseGraph graph, int vertex) {
    return !graph.complete() && !graph.interesting(vertex);
  }

  boolean partlyKnown(int vertex) {
    return partlyKnown(graph, vertex);
  }

  int firstEdge(int vertex) {
    return offsets[vertex];
  }

  int endEdge(int vertex) {
    return offsets[vertex + 1];
  }

  int degree(int vertex) {
    return offsets[vertex + 1] - offsets[vertex];
  }

  int target(int edge) {
    return targets.get(edge);
  }

  /** 1 or 0. A branch could not be predicted. */
  private static int differ(int left, int right) {
    int difference = left ^ right;
    return (difference | -difference) >>> 31;
  }
}
