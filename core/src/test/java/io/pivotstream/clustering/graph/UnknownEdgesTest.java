package io.pivotstream.clustering.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.pivotstream.clustering.graph.UnknownEdges.Estimate;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.CostSketch;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Recovery;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The hardest case for the estimate: no vertex is interesting, and no list shows a repeat. */
class UnknownEdgesTest {
  private static final int VERTICES = 400;
  private static final int GROUP = 100;
  private static final int[][] EDGES = planted();

  @Test
  void theMarginHoldsForGoodClustersAndBad() {
    int[] clusterSizes = {5, 70, GROUP, VERTICES};
    int[] misses = new int[clusterSizes.length];
    for (int seed = 0; seed < 100; seed++) {
      SparseGraph graph = unknown(seed, VERTICES, EDGES, edge -> 1);
      assertThat(graph.edgeCount()).isEqualTo(EDGES.length);
      for (int i = 0; i < clusterSizes.length; i++) {
        int[] clusters = blocks(VERTICES, clusterSizes[i]);
        long truth = recount(EDGES, clusters);
        Estimate estimate = graph.unknownEdges().cost(clusters);
        assertThat(estimate.value()).isCloseTo(truth, withinPercentage(2));
        assertThat(estimate.margin()).isBetween(1L, truth / 50);
        misses[i] += Math.abs(estimate.value() - truth) > estimate.margin() ? 1 : 0;
      }
    }
    assertThat(IntStream.of(misses)).allMatch(count -> count <= 3);
  }

  @Test
  void aStreamThatSendsEveryEdgeTwiceStillGetsItsEdgesAndCost() {
    int[] clusters = blocks(VERTICES, 70);
    long truth = recount(EDGES, clusters);
    SparseGraph graph = unknown(1, VERTICES, EDGES, edge -> 2);
    Estimate estimate = graph.unknownEdges().cost(clusters);

    assertThat(graph.edgeCount()).isCloseTo(EDGES.length, withinPercentage(3));
    assertThat(estimate.value()).isCloseTo(truth, withinPercentage(5));
    assertThat(estimate.value()).isCloseTo(truth, within(estimate.margin()));
  }

  @Test
  void oneEdgeAddedAMillionTimesDoesNotDrownTheRest() {
    int[] clusters = blocks(VERTICES, GROUP);
    SparseGraph graph = unknown(1, VERTICES, EDGES, edge -> edge == 0 ? 1_000_000 : 1);

    assertThat(graph.edgeCount()).isCloseTo(EDGES.length, within(10L));
    assertThat(graph.unknownEdges().cost(clusters).value())
        .isCloseTo(recount(EDGES, clusters), withinPercentage(5));
  }

  @Test
  void unevenRepeatsWidenTheMarginEnough() {
    int[] clusters = blocks(VERTICES, GROUP);
    SparseGraph graph = unknown(1, VERTICES, EDGES, edge -> edge % 10 == 0 ? 1 + edge % 7 : 1);
    Estimate estimate = graph.unknownEdges().cost(clusters);

    assertThat(estimate.value()).isCloseTo(recount(EDGES, clusters), within(estimate.margin()));
  }

  @Test
  void aClusterWithBillionsOfPairsIsSampled() {
    int vertices = 100_000;
    int[][] edges =
        IntStream.range(0, 30 * vertices)
            .mapToObj(i -> new int[] {i / 30, (i / 30 + 1 + i % 30) % vertices})
            .toArray(int[][]::new);
    int[] clusters = new int[vertices];
    Estimate estimate = unknown(1, vertices, edges, edge -> 1).unknownEdges().cost(clusters);

    assertThat(estimate.value()).isCloseTo(recount(edges, clusters), within(estimate.margin()));
    assertThat(estimate.margin()).isLessThan(estimate.value() / 500);
  }

  private static SparseGraph unknown(long seed, int size, int[][] edges, IntUnaryOperator counts) {
    Ranking ranking = new Ranking(seed, new Budget(1), 1);
    long[] fingerprints =
        IntStream.range(0, size).mapToLong(v -> ranking.fingerprint("v" + v)).sorted().toArray();
    long[] degrees = new long[size];
    CostSketch sketch = new CostSketch(seed);
    for (int edge = 0; edge < edges.length; edge++) {
      int count = counts.applyAsInt(edge);
      sketch.add(fingerprints[edges[edge][0]], fingerprints[edges[edge][1]], count);
      degrees[edges[edge][0]] += count;
      degrees[edges[edge][1]] += count;
    }
    SparseGraph.Builder builder = SparseGraph.builder(ranking).addCostSketch(sketch);
    for (int v = 0; v < size; v++) {
      builder.add(
          fingerprints[v],
          ("v" + v).getBytes(UTF_8),
          new Recovery(
              degrees[v], 0, true, Recovery.Standing.UNINTERESTING, new long[0], List.of()));
    }
    return builder.build();
  }

  private static int[][] planted() {
    Random random = new Random(1);
    return IntStream.range(0, VERTICES * VERTICES)
        .mapToObj(pair -> new int[] {pair / VERTICES, pair % VERTICES})
        .filter(ends -> ends[0] < ends[1])
        .filter(ends -> random.nextDouble() < (ends[0] / GROUP == ends[1] / GROUP ? 0.9 : 0.02))
        .toArray(int[][]::new);
  }

  private static int[] blocks(int size, int clusterSize) {
    return IntStream.range(0, size).map(vertex -> vertex / clusterSize).toArray();
  }

  private static long recount(int[][] edges, int[] clusters) {
    int[] sizes = new int[clusters.length];
    long cost = 0;
    for (int cluster : clusters) {
      cost += sizes[cluster]++;
    }
    for (int[] ends : edges) {
      cost += clusters[ends[0]] == clusters[ends[1]] ? -1 : 1;
    }
    return cost;
  }
}
