package io.pivotstream.clustering;

import static io.pivotstream.clustering.ReferenceEdges.read;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.files.LabelFile;
import io.pivotstream.files.Score;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.ReferenceGraphs;
import io.pivotstream.testing.ReferenceGraphs.Graph;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The quality that the manual states, with costs recounted from the whole graph. */
class QualityOnReferenceGraphsTest {
  @Test
  void theDefaultBeatsLeidenOnEveryRealGraphAndIsNearTheBestKnown() {
    List<Graph> graphs = named("graphs/");
    double gaps = 0;
    for (Graph graph : graphs) {
      long cost = cost(graph, Budget.DEFAULT, Options.DEFAULT);
      assertThat(cost).as(graph.name()).isLessThanOrEqualTo(graph.leidenCost());
      gaps += gap(graph, cost);
    }
    assertThat(gaps / graphs.size()).isLessThanOrEqualTo(0.0015);
  }

  @Test
  void theDefaultIsNearTheBestKnownOnTheLargePaceInstances() {
    double meanGap =
        named("pace/heur").stream()
            .mapToDouble(graph -> gap(graph, cost(graph, Budget.DEFAULT, Options.DEFAULT)))
            .average()
            .orElseThrow();

    assertThat(meanGap).isLessThanOrEqualTo(0.005);
  }

  @Test
  void highEffortFindsEveryProvenOptimum() {
    Options high = new Options(Method.REFINED, Effort.HIGH, false);

    assertThat(ReferenceGraphs.all().stream().filter(Graph::proven))
        .isNotEmpty()
        .allSatisfy(
            graph -> assertThat(cost(graph, Budget.UNLIMITED, high)).isEqualTo(graph.bestCost()));
  }

  @Test
  void theDefaultRecoversTheTrueEntitiesOfFamerGeo() {
    List<EdgeChange> edges = read("graphs/famer-geo-0.8.edges.json");
    Map<String, String> truth =
        LabelFile.read(ReferenceGraphs.path("graphs/famer-geo.truth.csv")).toMap();

    Map<String, String> labels = Changes.labels(cluster(edges, Budget.DEFAULT, Options.DEFAULT));

    assertThat(Score.pairwise(labels, truth).f1()).isGreaterThanOrEqualTo(0.95);
  }

  private static List<Graph> named(String prefix) {
    return ReferenceGraphs.all().stream().filter(graph -> graph.name().startsWith(prefix)).toList();
  }

  private static double gap(Graph graph, long cost) {
    return (double) cost / graph.bestCost() - 1;
  }

  private static long cost(Graph graph, Budget budget, Options options) {
    List<EdgeChange> edges = read(graph.name());
    return Changes.cost(edges, Changes.clusters(cluster(edges, budget, options)));
  }

  private static Labelling cluster(List<EdgeChange> edges, Budget budget, Options options) {
    return Solver.solve(
            Changes.gather(edges, new Ranking(1, budget, 1)), Labelling.empty(), options)
        .labelling();
  }
}
