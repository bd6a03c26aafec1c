package io.pivotstream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.ScoredEdges;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import nl.cwts.networkanalysis.Clustering;
import nl.cwts.networkanalysis.LeidenAlgorithm;
import nl.cwts.networkanalysis.Network;
import nl.cwts.util.LargeDoubleArray;
import nl.cwts.util.LargeIntArray;

/** What the CWTS library makes of scored pairs, with each score as its edge's weight. */
final class ScoredBaselines {
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Network network;

  /** Takes the pairs that score at least {@code minScore}. */
  ScoredBaselines(ScoredEdges edges, double minScore) {
    int[] kept = IntStream.range(0, edges.size()).filter(e -> edges.score(e) >= minScore).toArray();
    LargeIntArray[] ends = {
      new LargeIntArray(IntStream.of(kept).map(edge -> number(edges.u(edge))).toArray()),
      new LargeIntArray(IntStream.of(kept).map(edge -> number(edges.v(edge))).toArray())
    };
    network =
        new Network(
            numbers.size(),
            /* setNodeWeightsToTotalEdgeWeights= */ false,
            ends,
            new LargeDoubleArray(IntStream.of(kept).mapToDouble(edges::score).toArray()),
            /* sortedEdges= */ false,
            /* checkIntegrity= */ false);
  }

  /** Leiden with the constant Potts model. */
  Map<String, String> leiden(double resolution, long seed) {
    return labels(
        new LeidenAlgorithm(
                resolution, Leiden.ITERATIONS, LeidenAlgorithm.DEFAULT_RANDOMNESS, new Random(seed))
            .findClustering(network));
  }

  Map<String, String> components() {
    return labels(network.identifyComponents());
  }

  private int number(byte[] id) {
    return numbers.computeIfAbsent(new String(id, UTF_8), key -> numbers.size());
  }

  private Map<String, String> labels(Clustering clustering) {
    Map<String, String> labels = new HashMap<>();
    numbers.forEach(
        (id, number) -> labels.put(id, Integer.toString(clustering.getCluster(number))));
    return labels;
  }
}
