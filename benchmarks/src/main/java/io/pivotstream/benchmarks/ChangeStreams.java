package io.pivotstream.benchmarks;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Operation;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Seeded streams of edge changes. A vertex's id is its number. */
final class ChangeStreams {
  private static final double REMOVALS = 0.1;

  /** A prime that divides no number of pairs, so that its multiples visit each pair once. */
  private static final long STRIDE = 2_654_435_761L;

  private ChangeStreams() {}

  /**
   * Adds absent edges between random vertices, and in about one change in ten removes a present
   * one.
   *
   * @param hubShare of the changes, those that are at vertex 0. Each of its edges leads to a vertex
   *     of its own, since there would not be enough of the others.
   */
  static Stream<EdgeChange> random(int vertices, int changes, double hubShare) {
    Random random = new Random(1);
    LongArrayList present = new LongArrayList();
    LongSet taken = new LongOpenHashSet();
    return IntStream.range(0, changes)
        .mapToObj(
            index -> {
              if (!present.isEmpty() && random.nextDouble() < REMOVALS) {
                int chosen = random.nextInt(present.size());
                long edge = present.set(chosen, present.topLong());
                present.popLong();
                taken.remove(edge);
                return change(Operation.REMOVE, edge);
              }
              long edge = EdgeList.pack(0, vertices + index);
              if (random.nextDouble() >= hubShare) {
                do {
                  int u = random.nextInt(vertices);
                  edge = EdgeList.pack(u, (u + 1 + random.nextInt(vertices - 1)) % vertices);
                } while (!taken.add(edge));
              }
              present.add(edge);
              return change(Operation.ADD, edge);
            });
  }

  /** Adds a stretch of one scrambled order of the pairs, with no memory of those before it. */
  static Stream<EdgeChange> pairs(int vertices, long from, long to) {
    long pairs = (long) vertices * (vertices - 1) / 2;
    return LongStream.range(from, to)
        .map(index -> index * (STRIDE % pairs) % pairs)
        .mapToObj(
            pair -> {
              int u = (int) ((1 + Math.sqrt(1 + 8.0 * pair)) / 2);
              return change(Operation.ADD, EdgeList.pack(u, (int) (pair - (long) u * (u - 1) / 2)));
            });
  }

  static Stream<EdgeChange> of(Operation op, EdgeList edges) {
    return IntStream.range(0, edges.size()).mapToObj(edge -> change(op, edges.packed(edge)));
  }

  static EdgeChange change(Operation op, long edge) {
    return new EdgeChange(
        op,
        Integer.toString(EdgeList.lesserEnd(edge)),
        Integer.toString(EdgeList.greaterEnd(edge)));
  }
}
