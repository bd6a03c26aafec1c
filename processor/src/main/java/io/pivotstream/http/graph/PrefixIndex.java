package io.pivotstream.http.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.resident.ResidentGraph;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A graph's labelled vertices in order of id, ignoring case, for finding them by how they start.
 * Immutable, and no reason to keep its graph.
 */
final class PrefixIndex {
  static final PrefixIndex EMPTY = new PrefixIndex(-1, new int[0], new int[0]);

  /** The places from {@code first} on that hold the matches. */
  record Matches(int first, int count) {}

  private final long version;
  private final int[] order;

  /** For each vertex, part of the fingerprint that it was indexed with. Numbers are used again. */
  private final int[] tags;

  private PrefixIndex(long version, int[] order, int[] tags) {
    this.version = version;
    this.order = order;
    this.tags = tags;
  }

  /** The index of a later version of its graph. Only the new vertices need sorting. */
  PrefixIndex updated(ResidentGraph graph) {
    if (graph.version() == version) {
      return this;
    }
    int[] now = new int[graph.vertexLimit()];
    Arrays.setAll(
        now, vertex -> graph.isLabelled(vertex) ? (int) graph.fingerprint(vertex) | 1 : 0);
    IntPredicate same = vertex -> vertex < tags.length && tags[vertex] == now[vertex];
    int[] kept = Arrays.stream(order).filter(same).toArray();
    int[] added =
        IntStream.range(0, now.length).filter(v -> now[v] != 0 && !same.test(v)).toArray();
    sort(graph, added, 0, added.length, 0);
    int[] all = new int[kept.length + added.length];
    int from = 0;
    for (int next = 0; next < added.length; next++) {
      int vertex = added[next];
      int to = firstPlace(kept.length, place -> compare(graph, kept[place], vertex) > 0);
      System.arraycopy(kept, from, all, from + next, to - from);
      all[to + next] = vertex;
      from = to;
    }
    System.arraycopy(kept, from, all, from + added.length, kept.length - from);
    return new PrefixIndex(graph.version(), all, now);
  }

  /** The graph must be the version that was indexed. */
  Matches find(ResidentGraph graph, String prefix) {
    byte[] wanted = key(prefix);
    IntUnaryOperator compare =
        place -> {
          byte[] key = key(graph.id(order[place]));
          int length = Math.min(key.length, wanted.length);
          return Arrays.compareUnsigned(key, 0, length, wanted, 0, wanted.length);
        };
    int first = firstPlace(order.length, place -> compare.applyAsInt(place) >= 0);
    return new Matches(
        first, firstPlace(order.length, place -> compare.applyAsInt(place) > 0) - first);
  }

  int vertex(int place) {
    return order[place];
  }

  /** Sorts by seven bytes of the keys at a time, so that it never holds the keys themselves. */
  private static void sort(ResidentGraph graph, int[] vertices, int from, int to, int depth) {
    long[] parts = new long[to - from];
    long[] numbers = new long[parts.length];
    for (int i = 0; i < parts.length; i++) {
      byte[] key = key(graph.id(vertices[from + i]));
      for (int at = depth; at < depth + 7; at++) {
        parts[i] = parts[i] << Byte.SIZE | (at < key.length ? key[at] & 0xFF : 0);
      }
      parts[i] = parts[i] << 4 | Math.min(8, key.length - depth);
      numbers[i] = vertices[from + i];
    }
    LongArrays.radixSort(parts, numbers);
    for (int start = 0, end = 0; start < parts.length; start = end) {
      for (; end < parts.length && parts[end] == parts[start]; end++) {
        vertices[from + end] = (int) numbers[end];
      }
      if (end - start > 1 && (parts[start] & 8) != 0) {
        sort(graph, vertices, from + start, from + end, depth + 7);
      }
    }
  }

  private static int compare(ResidentGraph graph, int one, int other) {
    return Arrays.compareUnsigned(key(graph.id(one)), key(graph.id(other)));
  }

  private static int firstPlace(int count, IntPredicate reached) {
    int low = 0;
    int high = count;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (reached.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Folds one letter at a time, so that the key of a prefix is a prefix of the key. */
  private static byte[] key(String id) {
    StringBuilder folded = new StringBuilder(id.length());
    for (int at = 0; at < id.length(); ) {
      int point = id.codePointAt(at);
      folded.appendCodePoint(Character.toLowerCase(Character.toUpperCase(point)));
      at += Character.charCount(point);
    }
    return folded.toString().getBytes(UTF_8);
  }
}
