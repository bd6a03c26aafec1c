package io.pivotstream.clustering.bound;

import static io.pivotstream.clustering.bound.Stars.FREE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Packs stars by local search. A visit to a centre builds its stars anew, first fit, from their
 * leaves, its free edges, and edges that it takes from other centres' stars. Old stars go first and
 * stay together, and an edge that is taken costs its star no more than it gives, so no visit lowers
 * the bound.
 */
final class StarPacking {
  /** A visit ends when this many free edges have failed to start a star. */
  private static final int FALSE_STARTS = 4;

  private final EdgesBetweenBlocks graph;
  private final Stars stars;
  private final SplittableRandom random;
  private final long allowance;
  private final int largestLeafDegree;

  // The edges of the centre that is being visited.
  private final IntArrayList leaves = new IntArrayList();
  private final int[] waiting;
  private final long[] oldLeaves;
  private int waitingCount;

  private StarPacking(EdgesBetweenBlocks graph, long allowance) {
    this.graph = graph;
    this.allowance = allowance;
    stars = new Stars(graph);
    random = new SplittableRandom(graph.seed());
    int largestDegree = IntStream.range(0, graph.vertexCount()).map(graph::degree).max().orElse(0);
    waiting = new int[largestDegree];
    oldLeaves = new long[largestDegree];
    largestLeafDegree = affordableDegree(largestDegree);
  }

  /** Visits each vertex in each round, but stops once it has taken {@code steps}. */
  static Stars pack(EdgesBetweenBlocks graph, int rounds, long steps) {
    return new StarPacking(graph, steps).search(centres(graph), rounds);
  }

  private Stars search(int[] centres, int rounds) {
    for (int round = 0; round < rounds && stars.steps() < allowance; round++) {
      for (int i = 0; i < centres.length && stars.steps() < allowance; i++) {
        visit(centres[i], round > 0);
      }
    }
    return stars;
  }

  /** By falling degree, since large stars waste least. */
  private static int[] centres(EdgesBetweenBlocks graph) {
    int[] keys = new int[graph.vertexCount()];
    Arrays.setAll(keys, vertex -> -graph.degree(vertex));
    int[] centres = IntStream.range(0, keys.length).filter(v -> graph.degree(v) > 1).toArray();
    IntArrays.radixSortIndirect(centres, keys, true);
    return centres;
  }

  /**
   * The largest degree of a leaf with which a round fits in the allowance. Trying a leaf takes a
   * step for each of its edges, and each of its neighbours may try it.
   */
  private int affordableDegree(int largestDegree) {
    int[] counts = new int[largestDegree + 1];
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      counts[graph.degree(vertex)]++;
    }
    int degree = 0;
    for (double steps = 0; degree < largestDegree && steps < (double) allowance; ) {
      degree++;
      steps += (double) counts[degree] * degree * degree;
    }
    return degree;
  }

  private void visit(int centre, boolean taking) {
    lineUp(centre, taking);
    for (int i = 0; i < waitingCount; i++) {
      stars.prefetch(graph.target(waiting[i]));
    }
    int star = 1;
    int falseStarts = 0;
    while (waitingCount > 0 && star <= Stars.MOST_AT_A_CENTRE) {
      int role = stars.role(waiting[0]);
      if (role > FREE || (role == FREE && (falseStarts >= FALSE_STARTS || waitingCount == 1))) {
        return;
      }
      grow(centre);
      boolean worthwhile = leaves.size() > 1;
      for (int i = 0; i < leaves.size(); i++) {
        stars.assign(leaves.getInt(i), worthwhile ? star : FREE);
      }
      star += worthwhile ? 1 : 0;
      falseStarts += worthwhile ? 0 : 1;
    }
  }

  /** Lines up the centre's stars in a random order, then its free edges, then those to take. */
  private void lineUp(int centre, boolean taking) {
    int first = graph.firstEdge(centre);
    int end = graph.endEdge(centre);
    int multiplier = random.nextInt() | 1;
    waitingCount = 0;
    for (int edge = first; edge < end; edge++) {
      if (stars.role(edge) < FREE) {
        int starOrder = stars.role(edge) * multiplier;
        oldLeaves[waitingCount++] = (long) starOrder << 32 | edge;
      }
    }
    Arrays.sort(oldLeaves, 0, waitingCount);
    for (int i = 0; i < waitingCount; i++) {
      waiting[i] = (int) oldLeaves[i];
    }
    lineUpShuffled(first, end, false);
    if (taking) {
      lineUpShuffled(first, end, true);
    }
  }

  /** Adds either the free edges, or those in other centres' stars. */
  private void lineUpShuffled(int first, int end, boolean taken) {
    int sign = taken ? 1 : 0;
    int start = waitingCount;
    for (int edge = first; edge < end; edge++) {
      if (Integer.signum(stars.role(edge)) == sign
          && graph.degree(graph.target(edge)) <= largestLeafDegree) {
        int place = start + (int) (random.nextDouble() * (waitingCount - start + 1));
        waiting[waitingCount] = waiting[place];
        waitingCount++;
        waiting[place] = edge;
      }
    }
  }

  /** Moves the first waiting edge, the rest of its old star and all that fit to the leaves. */
  private void grow(int centre) {
    stars.begin(centre);
    leaves.clear();
    int oldRole = stars.role(waiting[0]);
    int left = 0;
    for (int i = 0; i < waitingCount; i++) {
      int edge = waiting[i];
      int leaf = graph.target(edge);
      if (i == 0 || (oldRole != FREE && stars.role(edge) == oldRole) || stars.fits(leaf)) {
        leaves.add(edge);
        stars.admit(leaf);
      } else {
        waiting[left++] = edge;
      }
    }
    waitingCount = left;
  }
}
