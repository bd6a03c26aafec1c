package io.pivotstream.http.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pivotstream.clustering.InProcessGraph;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.http.requests.Paging;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Holds the price of each place to the objective of the whole graph with the vertex moved there.
 */
class PricedReportsTest {
  private static final List<String> IDS = Graphs.named("v", 24);

  private final Map<Set<String>, Double> scores = new HashMap<>();
  private double threshold;
  private double missing;
  private Map<String, String> labels;

  @Property(seed = "1", tries = 12)
  void aMoveChangesTheObjectiveByTheDifferenceOfTwoPlaces(
      @ForAll long seed, @ForAll boolean weighted) {
    Random random = new Random(seed);
    threshold = 0.2 + 0.6 * random.nextDouble();
    missing = 0.5 * random.nextDouble();
    Options options = Options.DEFAULT.withThreshold(threshold).withMissing(missing);
    SparseGraph graph = graph(random, weighted);
    Labelling labelling = Solver.solve(graph, Labelling.empty(), options).labelling();
    labels = Changes.labels(labelling);
    GraphView view = Views.of(graph, labelling, options);

    for (String id : labels.keySet()) {
      checkPlaces(VertexReport.of(view, id));
      checkScores(view, id, weighted);
    }
  }

  private void checkPlaces(VertexReport report) {
    String id = report.vertex();
    double here = report.own().objective().value();
    assertThat(report.alone() - here).isCloseTo(change(id, "alone"), within(1e-5));
    List<Double> cheapest =
        IDS.stream()
            .filter(other -> !other.equals(id) && scores.containsKey(Set.of(id, other)))
            .map(labels::get)
            .filter(cluster -> !cluster.equals(labels.get(id)))
            .distinct()
            .map(cluster -> change(id, cluster))
            .sorted()
            .limit(VertexReport.RIVALS)
            .toList();
    assertThat(report.rivals())
        .zipSatisfy(
            cheapest,
            (rival, change) ->
                assertThat(rival.objective().value() - here)
                    .isCloseTo(change, within(1e-5))
                    .isCloseTo(change(id, rival.cluster()), within(1e-5)));
    assertThat(report.nextBest()).isEqualTo(report.rivals().stream().findFirst().orElse(null));
  }

  private void checkScores(GraphView view, String id, boolean weighted) {
    String cluster = labels.get(id);
    ClusterSample sample = ClusterSample.of(view, cluster, id, "");
    List<Double> drawn = new ArrayList<>();
    for (List<Integer> ends : sample.edges()) {
      List<String> pair = ends.stream().map(end -> sample.vertices().get(end).vertex()).toList();
      drawn.add(scores.get(Set.copyOf(pair)));
    }
    assertThat(sample.scores()).isEqualTo(weighted ? drawn : null);
    double mean =
        scores.entrySet().stream()
            .filter(edge -> edge.getKey().stream().map(labels::get).allMatch(cluster::equals))
            .mapToDouble(Map.Entry::getValue)
            .average()
            .orElse(Double.NaN);
    Double reported = ClusterReport.of(view, cluster, new Paging(0, 1)).meanScore();
    if (weighted && !Double.isNaN(mean)) {
      assertThat(reported).isCloseTo(mean, within(1e-5));
    } else {
      assertThat(reported).isNull();
    }
  }

  private SparseGraph graph(Random random, boolean weighted) {
    scores.clear();
    InProcessGraph graph = InProcessGraph.counted(new Ranking(1, Budget.UNLIMITED, 1), weighted);
    for (int one = 0; one < IDS.size(); one++) {
      for (int other = 0; other < one; other++) {
        boolean alike = one / 4 == other / 4;
        if (random.nextDouble() < (alike ? 0.8 : 0.2)) {
          int score = weighted ? random.nextInt(701) + (alike ? 300 : 0) : 1000;
          scores.put(Set.of(IDS.get(one), IDS.get(other)), score / 1000.0);
          graph.apply(false, IDS.get(one).getBytes(UTF_8), IDS.get(other).getBytes(UTF_8), score);
        }
      }
    }
    return graph.gather();
  }

  private double change(String id, String cluster) {
    Map<String, String> moved = new HashMap<>(labels);
    moved.put(id, cluster);
    return objective(moved) - objective(labels);
  }

  private double objective(Map<String, String> clusters) {
    List<String> ids = List.copyOf(clusters.keySet());
    double sum = 0;
    for (int one = 0; one < ids.size(); one++) {
      for (int other = 0; other < one; other++) {
        Double score = scores.get(Set.of(ids.get(one), ids.get(other)));
        if (clusters.get(ids.get(one)).equals(clusters.get(ids.get(other)))) {
          sum += score == null ? missing : Math.max(0, (threshold - score) / threshold);
        } else if (score != null) {
          sum += Math.max(0, (score - threshold) / (1 - threshold));
        }
      }
    }
    return sum;
  }
}
