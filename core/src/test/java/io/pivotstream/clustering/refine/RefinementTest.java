package io.pivotstream.clustering.refine;

import static io.pivotstream.clustering.graph.Prices.UNWEIGHTED;
import static io.pivotstream.clustering.refine.WholeGraph.planted;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import io.pivotstream.clustering.graph.Prices;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.rules.Constraints;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Effort;
import io.pivotstream.sketch.Budget;
import io.pivotstream.testing.BruteForce;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RefinementTest {
  @Property(seed = "1", tries = 100)
  void findsTheOptimumOfATinyGraph(@ForAll long seed) {
    IntArrayList ends = planted(seed, 8, 8, new Random(seed).nextDouble(0.2, 0.8), 0);
    List<EdgeChange> edges =
        IntStream.range(0, ends.size() / 2)
            .mapToObj(
                edge -> EdgeChange.add("" + ends.getInt(2 * edge), "" + ends.getInt(2 * edge + 1)))
            .toList();
    WholeGraph graph = new WholeGraph(ends, Budget.UNLIMITED);

    int[] found = graph.refine(graph.singletons(), null, Effort.NORMAL, seed);

    assertThat(graph.cost(found)).isEqualTo(BruteForce.optimum(edges));
  }

  @Property(seed = "2", tries = 20)
  void isNoWorseThanAStartThatItCouldNotHaveFound(@ForAll long seed, @ForAll boolean everywhere) {
    WholeGraph graph = new WholeGraph(planted(seed, 300, 1, 0, 0.08), Budget.UNLIMITED);
    int[] start = graph.refine(graph.singletons(), null, Effort.NORMAL, seed);
    BitSet around = everywhere ? null : graph.vertices(id -> id % 3 > 0);

    int[] found = graph.refine(start, around, Effort.LOW, seed + 1);

    assertThat(graph.cost(found)).isLessThanOrEqualTo(graph.cost(start));
  }

  @ParameterizedTest
  @EnumSource
  void theSeedAloneDecidesTheResult(Effort effort) {
    WholeGraph graph = new WholeGraph(planted(3, 200, 10, 0.5, 0.05), new Budget(8));
    assertThat(graph.sparse.complete()).isFalse();

    int[] found = refine(graph, effort, 1, 1);

    assertThat(refine(graph, effort, 1, 5)).isEqualTo(found);
    assertThat(refine(graph, effort, 2, 1)).isNotEqualTo(found);
  }

  @Test
  void aSampleForetellsHowManyEdgesAreGuessed() {
    SparseGraph graph = new WholeGraph(planted(5, 3_000, 60, 0.8, 0.002), new Budget(8)).sparse;
    try (Workers workers = new Workers(2, graph.vertexCount())) {
      SearchGraph completed =
          EdgeGuesser.complete(graph, UNWEIGHTED, Constraints.none(graph), workers, Storage.HEAP);
      long guessed = completed.halfEdgeCount() / 2 - graph.knownEdgeCount();

      assertThat(guessed).isGreaterThan(graph.knownEdgeCount());
      assertThat(Refinement.expectedGuesses(graph)).isCloseTo(guessed, withinPercentage(10));
    }
  }

  @Test
  void aGraphThatIsCutIntoRegionsIsSolvedAlikeOnAnyNumberOfThreads() {
    int count = 150_000;
    IntArrayList ends = planted(4, count, 6, 0.9, 0);
    Random random = new Random(4);
    for (int id = 6; id < count; id++) {
      ends.add(id);
      ends.add(random.nextInt(id - id % 6));
    }
    WholeGraph graph = new WholeGraph(ends, Budget.DEFAULT);

    int[] found = refine(graph, Effort.LOW, 1, 1);

    assertThat(refine(graph, Effort.LOW, 1, 3)).isEqualTo(found);
    assertThat(graph.cost(found)).isLessThanOrEqualTo(graph.cost(graph.clustering(id -> id / 6)));
  }

  @Test
  void cheapMissingPairsJoinClustersAcrossRegionsAlikeOnAnyNumberOfThreads() {
    // Chains of 50,000 vertices, each too long for a region.
    IntArrayList ends = new IntArrayList();
    IntStream.range(0, 150_000)
        .filter(id -> id % 50_000 > 0)
        .forEach(id -> ends.addAll(IntArrayList.of(id - 1, id)));
    WholeGraph graph = new WholeGraph(ends, Budget.DEFAULT);
    Prices prices = new Prices(0.5, 1e-10);

    int[] found = refine(graph, prices, Effort.LOW, 1, 1);

    assertThat(refine(graph, prices, Effort.LOW, 1, 3)).isEqualTo(found);
    assertThat(Arrays.stream(found).distinct().count()).isEqualTo(3);
  }

  @Test
  void aChangeToALargeGraphSpreadsFromItsVerticesToTheirClusters() {
    WholeGraph graph = new WholeGraph(planted(4, 150_000, 6, 1, 0), Budget.DEFAULT);
    // Two members of every tenth clique start in the next one, and only the first has changed.
    int[] start = graph.clustering(id -> id / 6 + (id % 60 < 2 ? 1 : 0));

    int[] found = graph.refine(start, graph.vertices(id -> id % 60 == 0), Effort.LOW, 1);

    assertThat(graph.cost(found)).isZero();
  }

  /** The last has so many unknown edges that the guesses are a sample. */
  @ParameterizedTest
  @CsvSource({"2000, 400, 0.65, 0.01", "2100, 300, 0.9, 0.1", "3000, 1000, 0.9, 0.01"})
  void findsDenseClustersFromUnderAFifthOfTheEdges(
      int count, int size, double inside, double outside) {
    WholeGraph graph = new WholeGraph(planted(5, count, size, inside, outside), new Budget(32));
    assertThat(graph.sparse.knownEdgeCount()).isLessThan(graph.edgeCount() / 5);

    int[] found = refine(graph, Effort.NORMAL, 1, 2);

    long plantedCost = graph.cost(graph.clustering(id -> id / size));
    assertThat((double) graph.cost(found)).isLessThanOrEqualTo(1.005 * plantedCost);
  }

  /** Vertices on one side have all their neighbours in common, and no edge between them. */
  @Test
  void doesNotMistakeSharedNeighboursForEdges() {
    WholeGraph graph = new WholeGraph(planted(6, 600, 300, 0, 0.4), new Budget(32));

    int[] found = refine(graph, Effort.NORMAL, 1, 2);

    assertThat(graph.cost(found)).isLessThan(graph.cost(graph.singletons()));
  }

  @Test
  void doesNotFindClustersInTheSamplingNoiseOfADenseRandomGraph() {
    WholeGraph graph = new WholeGraph(planted(9, 4_000, 1, 0, 0.25), new Budget(32));

    int[] found = refine(graph, Effort.LOW, 1, 2);

    assertThat((double) graph.cost(found)).isLessThan(1.001 * graph.cost(graph.singletons()));
  }

  @Property(seed = "3", tries = 20)
  void movesNothingOnATie(@ForAll long seed) {
    // Pairs are optimal on a cycle, but so are the other pairs, one step along.
    IntArrayList cycle = new IntArrayList();
    IntStream.range(0, 40).forEach(id -> cycle.addAll(IntArrayList.of(id, (id + 1) % 40)));
    WholeGraph graph = new WholeGraph(cycle, Budget.DEFAULT);
    int[] start = graph.clustering(id -> id / 2);

    int[] found = graph.refine(start, graph.vertices(id -> true), Effort.NORMAL, seed);

    assertThat(graph.groups(found)).isEqualTo(graph.groups(start));
  }

  @Test
  void mergesAndSplitsAroundAChangeAndLeavesTheRestAlone() {
    WholeGraph graph = new WholeGraph(planted(7, 600, 100, 0.8, 0), Budget.DEFAULT);
    // Group 0 is in halves and groups 1 and 2 are joined, and so again from group 3 on.
    int[] start = graph.clustering(id -> id % 300 < 100 ? id / 50 : -1 - id / 300);

    int[] found =
        graph.refine(start, graph.vertices(id -> id % 100 < 2 && id < 200), Effort.NORMAL, 1);

    int[] mended = graph.clustering(id -> id < 300 ? id / 100 : id < 400 ? id / 50 : -1);
    assertThat(graph.groups(found)).isEqualTo(graph.groups(mended));
  }

  @Test
  void cheaperPiecesTakesTheBetterSideOfEachAndTheOldOnATie() {
    // Two triangles and a path.
    IntArrayList ends = IntArrayList.of(0, 1, 1, 2, 0, 2, 3, 4, 4, 5, 3, 5, 6, 7, 7, 8);
    WholeGraph graph = new WholeGraph(ends, Budget.DEFAULT);
    int[] old = graph.clustering("aaabbcdde"::charAt);
    int[] other = graph.clustering("abbcccdee"::charAt);

    assertThat(graph.groups(Refinement.cheaperPieces(graph.sparse, UNWEIGHTED, old, other)))
        .isEqualTo(graph.groups(graph.clustering("aaabbbdde"::charAt)));
  }

  @Test
  void anInterruptStopsTheSearchAndItsThreads() {
    WholeGraph graph = new WholeGraph(planted(8, 5_000, 1, 0, 0.01), Budget.DEFAULT);
    CompletableFuture<Boolean> stillInterrupted = new CompletableFuture<>();
    Thread caller =
        new Thread(
            () -> {
              try {
                graph.refine(graph.singletons(), null, Effort.HIGH, 1);
              } catch (CancellationException e) {
                stillInterrupted.complete(Thread.currentThread().isInterrupted());
              }
            });
    caller.start();
    await().until(RefinementTest::annealing);

    caller.interrupt();

    await().until(() -> !caller.isAlive() && !annealing());
    assertThat(stillInterrupted).isCompletedWithValue(true);
  }

  @Test
  void refusesAClusteringOfAnotherGraph() {
    WholeGraph graph = new WholeGraph(IntArrayList.of(0, 1), Budget.DEFAULT);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> graph.refine(new int[3], null, Effort.LOW, 1))
        .withMessage("The graph has 2 vertices, but the clustering has 3.");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Refinement.cheaperPieces(graph.sparse, UNWEIGHTED, new int[2], new int[] {0, 2}))
        .withMessage("Cluster numbers must be from 0 to 1, not 2.");
  }

  private static boolean annealing() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(frame -> frame.getClassName().equals(Annealing.class.getName()));
  }

  private static int[] refine(WholeGraph graph, Effort effort, long seed, int threads) {
    return refine(graph, UNWEIGHTED, effort, seed, threads);
  }

  private static int[] refine(
      WholeGraph graph, Prices prices, Effort effort, long seed, int threads) {
    try (Workers workers = new Workers(threads, graph.sparse.vertexCount())) {
      return Refinement.refine(
          graph.sparse,
          prices,
          graph.free,
          graph.singletons(),
          null,
          effort,
          seed,
          draft -> {},
          workers);
    }
  }
}
