package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.rules.TokenHolders;
import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.ShortArray;
import java.util.SplittableRandom;

/**
 * Simulated annealing with single-vertex moves. A visit draws the vertex's next cluster from the
 * Boltzmann distribution over its neighbours' clusters and a new one, by adding Gumbel noise to the
 * worth of each and taking the greatest. A temperature of 1 is the price of one disagreement.
 */
final class Annealing {
  /** Dense parts of a graph settle between this temperature and {@link #MILD}. */
  private static final double HOT = 8;

  /** Sparse parts settle between this temperature and {@link #COLD}. */
  private static final double MILD = 0.6;

  private static final double COLD = 0.1;

  /** The share of the sweeps that are hotter than {@link #MILD}. */
  private static final double HOT_SHARE = 0.35;

  /** A vertex with fewer edges than this for each unit above mild would only wander: it waits. */
  private static final double EDGES_PER_HEAT = 15;

  /** A vertex whose cluster wins by k times this many temperatures skips the next k sweeps. */
  private static final double LEAD_PER_REST = 8;

  /**
   * A hub takes long to visit for what it can gain: it skips a sweep for each this many choices.
   */
  private static final int CHOICES_PER_REST = 128;

  private static final int LONGEST_REST = 16;

  private static final int NOISE_SAMPLES = 1024;
  private static final float[] GUMBEL = gumbelQuantiles();

  /** Noise is added to worth in units this many bits finer, so that a visit needs only integers. */
  private static final int NOISE_BITS = 6;

  private final SearchGraph graph;
  private final int[] movable;
  private final byte[] rest;
  private final SplittableRandom random;
  private final int[] cluster;
  private final int[] size;
  private final int[] unused;
  private int unusedCount;
  private final TokenHolders tokenHolders;

  /** The weight from the vertex being visited to each cluster, coded as in {@link SparseSums}. */
  private final int[] pull;

  private final int[] candidates;
  private final long[] noise = new long[NOISE_SAMPLES];

  private Annealing(SearchGraph graph, int[] start, int[] movable, SplittableRandom random) {
    this.graph = graph;
    this.movable = movable;
    this.random = random;
    rest = new byte[movable.length];
    cluster = start.clone();
    size = graph.clusterSizes(cluster);
    tokenHolders = TokenHolders.of(graph.tokens, cluster);
    unused = new int[cluster.length];
    for (int number = cluster.length - 1; number >= 0; number--) {
      if (size[number] == 0) {
        unused[unusedCount++] = number;
      }
    }
    pull = new int[cluster.length];
    candidates = new int[graph.maxDegree() + 1];
  }

  /** The temperature of each sweep, falling geometrically to mild, and then more slowly. */
  static double[] schedule(int sweeps) {
    double[] temperatures = new double[sweeps];
    for (int sweep = 0; sweep < sweeps; sweep++) {
      double progress = sweep / (sweeps - 1.0);
      // StrictMath gives the same digits, and so the same clusters, on every machine.
      temperatures[sweep] =
          progress < HOT_SHARE
              ? HOT * StrictMath.pow(MILD / HOT, progress / HOT_SHARE)
              : MILD * StrictMath.pow(COLD / MILD, (progress - HOT_SHARE) / (1 - HOT_SHARE));
    }
    return temperatures;
  }

  /** Sweeps over the movable vertices once at each temperature. The result can be worse. */
  static int[] run(
      SearchGraph graph,
      int[] start,
      int[] movable,
      double[] temperatures,
      SplittableRandom random) {
    Annealing annealing = new Annealing(graph, start, movable, random);
    for (double temperature : temperatures) {
      annealing.sweep(temperature);
    }
    return annealing.cluster;
  }

  private void sweep(double temperature) {
    Workers.stopIfInterrupted();
    float scale = (float) (temperature * (double) (graph.prices.one() << NOISE_BITS));
    for (int i = 0; i < NOISE_SAMPLES; i++) {
      noise[i] = (long) (GUMBEL[i] * scale);
    }
    double restsPerLead = 1 / (LEAD_PER_REST * scale);
    int leastDegree = (int) (EDGES_PER_HEAT * (temperature - MILD));
    for (int i = 0; i < movable.length; i++) {
      if (rest[i] > 0) {
        rest[i]--;
      } else if (graph.degree(movable[i]) >= leastDegree) {
        int choices = gatherPulls(movable[i]);
        double lead = (double) redraw(movable[i], choices);
        rest[i] =
            (byte)
                Math.min(
                    LONGEST_REST,
                    (int) (lead * restsPerLead + choices / (double) CHOICES_PER_REST));
      }
    }
  }

  /** Redraws the vertex's cluster. Returns by how much its old one won, or 0 if it did not. */
  private long redraw(int vertex, int choices) {
    int own = cluster[vertex];
    int ownSize = graph.size(vertex);
    size[own] -= ownSize;
    int draw = random.nextInt();
    long stay = score(ownSize, own, draw++);
    pull[own] = 0;
    int best = -1;
    long bestScore = size[own] == 0 ? Long.MIN_VALUE / 2 : noise[draw++ & (NOISE_SAMPLES - 1)];
    for (int i = 0; i < choices; i++) {
      int candidate = candidates[i];
      long score = score(ownSize, candidate, draw++);
      pull[candidate] = 0;
      if (score > bestScore && (score <= stay || tokenHolders.admits(vertex, candidate))) {
        bestScore = score;
        best = candidate;
      }
    }
    if (stay >= bestScore) {
      size[own] += ownSize;
      return stay - bestScore;
    }
    if (best < 0) {
      best = unused[--unusedCount];
    } else if (size[own] == 0) {
      unused[unusedCount++] = own;
    }
    cluster[vertex] = best;
    size[best] += ownSize;
    tokenHolders.move(vertex, own, best);
    return 0;
  }

  /** Fills {@link #pull}, and lists the clusters of the vertex's neighbours, bar its own. */
  private int gatherPulls(int vertex) {
    IntArray target = graph.target;
    ShortArray weight = graph.weight;
    int own = cluster[vertex];
    int first = graph.first[vertex];
    int degree = graph.degree(vertex);
    for (int i = 0; i < degree; i++) {
      candidates[i] = cluster[target.get(first + i)]; // Apart, so that the look-ups overlap.
    }
    int choices = 0;
    pull[own] = 1;
    for (int i = 0; i < degree; i++) {
      int number = candidates[i];
      int before = pull[number];
      // Keeps the entry only if the cluster is new. A branch here would often be mispredicted.
      candidates[choices] = number;
      choices += ~before & 1;
      pull[number] = (before | 1) + 2 * weight.get(first + i);
    }
    return choices;
  }

  private long score(int ownSize, int number, int draw) {
    long worth = graph.prices.worth(pull[number] >> 1, (long) ownSize * size[number]);
    return (worth << NOISE_BITS) + noise[draw & (NOISE_SAMPLES - 1)];
  }

  /** Evenly spaced quantiles in a fixed random order, so that any run of them is a fair sample. */
  private static float[] gumbelQuantiles() {
    float[] quantiles = new float[NOISE_SAMPLES];
    SplittableRandom random = new SplittableRandom(0);
    for (int i = 0; i < NOISE_SAMPLES; i++) {
      int slot = random.nextInt(i + 1);
      quantiles[i] = quantiles[slot];
      quantiles[slot] = (float) -StrictMath.log(-StrictMath.log((i + 0.5) / NOISE_SAMPLES));
    }
    return quantiles;
  }
}
