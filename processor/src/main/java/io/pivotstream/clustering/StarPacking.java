package io.pivotstream.clustering;

import static io.pivotstream.clustering.Stars.FREE;

import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.Effort;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A cost that no clustering can go below. A <em>star</em> is a centre with edges to k leaves that
 * have no edge among them. Any clustering gets at least k − 1 of its pairs wrong, and stars that
 * share no pair add up. Only known pairs are used, so the bound holds at any budget.
 *
 * <p>A visit to a centre builds its stars anew, first fit, from their leaves, its free edges, and
 * edges that it takes from other centres' stars. Old stars go first and stay together, and an edge
 * that is taken costs its star no more than it gives, so no visit lowers the bound. The search ends
 * after a number of steps that is linear in the graph, and does not look at the clock.
 */
final class StarPacking {
  private static final long STEPS_FOR_ANY_GRAPH = 60_000_000;
  private static final long STEPS_PER_EDGE = 30;
  private static final int ROUNDS = 20;

  /** A visit ends when this many free edges have failed to start a star. */
  private static final int FALSE_STARTS = 4;

  private final SparseGraph graph;
  private final Stars stars;
  private final SplittableRandom random;
  private final long allowance;
  private final int largestLeafDegree;

  // The edges of the centre that is being visited.
  private final IntArrayList leaves = new IntArrayList();
  private final int[] waiting;
  private final long[] oldLeaves;
  private int waitingCount;

  private StarPacking(SparseGraph graph, long allowance) {
    this.graph = graph;
    this.allowance = allowance;
    stars = new Stars(graph);
    random = new SplittableRandom(graph.ranking().seed());
    int largestDegree =
        IntStream.range(0, graph.vertexCount()).map(graph::knownDegree).max().orElse(0);
    waiting = new int[largestDegree];
    oldLeaves = new long[largestDegree];
    largestLeafDegree = affordableDegree(largestDegree);
  }

  /**
   * Packs stars, whose {@link Stars#value} is the bound.
   *
   * @param clusters any clustering that keeps many edges inside. It only sets the order of visits,
   *     so that one finds in the cache what the one before has read.
   */
  static Stars pack(SparseGraph graph, int[] clusters, Effort effort) {
    int scale = effort == Effort.HIGH ? 8 : 1;
    long allowance = scale * (STEPS_FOR_ANY_GRAPH + STEPS_PER_EDGE * graph.knownEdgeCount());
    return new StarPacking(graph, allowance).search(centres(graph, clusters), scale * ROUNDS);
  }

  private Stars search(int[] centres, int rounds) {
    for (int round = 0; round < rounds && mayGoOn(); round++) {
      for (int i = 0; i < centres.length && mayGoOn(); i++) {
        visit(centres[i], round > 0);
      }
    }
    return stars;
  }

  private boolean mayGoOn() {
    return stars.steps() < allowance && !Thread.currentThread().isInterrupted();
  }

  /** By falling magnitude of degree, since large stars waste least, and then by cluster. */
  private static int[] centres(SparseGraph graph, int[] clusters) {
    long[] keys = new long[clusters.length];
    Arrays.setAll(
        keys, v -> (long) Integer.numberOfLeadingZeros(graph.knownDegree(v)) << 32 | clusters[v]);
    int[] centres = IntStream.range(0, keys.length).toArray();
    LongArrays.radixSortIndirect(centres, keys, true);
    return centres;
  }

  /** A leaf takes steps as its degree, at each neighbour. A round must fit in the allowance. */
  private int affordableDegree(int largestDegree) {
    int[] counts = new int[largestDegree + 1];
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      counts[graph.knownDegree(vertex)]++;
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
    lineUp(first, end, 0);
    if (taking) {
      lineUp(first, end, 1);
    }
  }

  /** Adds the edges whose role has this sign, shuffled. */
  private void lineUp(int first, int end, int sign) {
    int start = waitingCount;
    for (int edge = first; edge < end; edge++) {
      if (Integer.signum(stars.role(edge)) == sign
          && graph.knownDegree(graph.target(edge)) <= largestLeafDegree) {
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
