package io.pivotstream.benchmarks;

import io.pivotstream.files.GraphFile;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A whole graph in memory: distinct edges, with no self-loops, on vertices numbered from 0. */
final class EdgeList {
  private final int vertexCount;
  private final long[] edges;

  /**
   * @param edges as {@link #pack} gives them. The list keeps the array.
   */
  EdgeList(int vertexCount, long[] edges) {
    this.vertexCount = vertexCount;
    this.edges = edges;
  }

  /** The file must hold its final edges. */
  static EdgeList of(GraphFile file) {
    long[] packed = new long[file.size()];
    Arrays.setAll(packed, edge -> pack(file.u(edge), file.v(edge)));
    return new EdgeList(file.vertexCount(), packed);
  }

  /** One number for an edge, the same in both directions. */
  static long pack(int u, int v) {
    return ((long) Math.min(u, v) << 32) | Math.max(u, v);
  }

  static int lesserEnd(long packed) {
    return (int) (packed >>> 32);
  }

  static int greaterEnd(long packed) {
    return (int) packed;
  }

  /** The id under which a generated vertex is sent to the product: its number. */
  static byte[] id(int vertex) {
    return Integer.toString(vertex).getBytes(StandardCharsets.UTF_8);
  }

  int vertexCount() {
    return vertexCount;
  }

  int size() {
    return edges.length;
  }

  long packed(int edge) {
    return edges[edge];
  }

  int u(int edge) {
    return lesserEnd(edges[edge]);
  }

  int v(int edge) {
    return greaterEnd(edges[edge]);
  }

  /**
   * Counts the edges between clusters and the pairs inside a cluster that have no edge.
   *
   * @param cluster each vertex's, numbered below {@link #vertexCount}
   */
  long cost(int[] cluster) {
    int[] seen = new int[vertexCount];
    long pairs = 0;
    for (int vertex = 0; vertex < vertexCount; vertex++) {
      pairs += seen[cluster[vertex]]++;
    }
    long inside = 0;
    for (int edge = 0; edge < size(); edge++) {
      inside += cluster[u(edge)] == cluster[v(edge)] ? 1 : 0;
    }
    return (size() - inside) + (pairs - inside);
  }
}
