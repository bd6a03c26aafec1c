package io.pivotstream.benchmarks;

import java.util.Arrays;
import java.util.Random;
import nl.cwts.networkanalysis.LeidenAlgorithm;
import nl.cwts.networkanalysis.Network;
import nl.cwts.util.LargeIntArray;

/**
 * The Leiden algorithm of Traag, Waltman and van Eck, in their own library. Its constant Potts
 * model at resolution 0.5 is our objective. The constructor loads the graph, so that a timing can
 * leave that out.
 */
final class Leiden {
  static final int ITERATIONS = 10;
  private static final double RESOLUTION = 0.5;

  private final Network network;

  Leiden(EdgeList graph) {
    long[] first = new long[graph.vertexCount() + 1];
    for (int edge = 0; edge < graph.size(); edge++) {
      first[graph.u(edge)]++;
      first[graph.v(edge)]++;
    }
    Arrays.parallelPrefix(first, Long::sum);
    int[] neighbours = new int[2 * graph.size()];
    for (int edge = 0; edge < graph.size(); edge++) {
      neighbours[(int) --first[graph.u(edge)]] = graph.v(edge);
      neighbours[(int) --first[graph.v(edge)]] = graph.u(edge);
    }
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      Arrays.sort(neighbours, (int) first[vertex], (int) first[vertex + 1]);
    }
    network =
        new Network(
            graph.vertexCount(),
            /* setNodeWeightsToTotalEdgeWeights= */ false,
            first,
            new LargeIntArray(neighbours),
            /* checkIntegrity= */ false);
  }

  /** Each vertex's cluster after {@link #ITERATIONS} iterations, which run on one core. */
  int[] cluster(long seed) {
    return new LeidenAlgorithm(
            RESOLUTION, ITERATIONS, LeidenAlgorithm.DEFAULT_RANDOMNESS, new Random(seed))
        .findClustering(network)
        .getClusters();
  }

  /** Each vertex's connected component, from the same library. */
  int[] components() {
    return network.identifyComponents().getClusters();
  }
}
