package io.pivotstream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.clustering.ScoredEdges;
import io.pivotstream.clustering.review.CloseCall;
import io.pivotstream.local.Clusters;
import io.pivotstream.local.LocalGraph;
import io.pivotstream.schemas.Rule;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What a person's answers are worth, with the truth standing in for the person. */
@Command(
    name = "review",
    description = "F1 gained by answers to the review queue, and by answers about random edges.")
final class ReviewBenchmark implements Callable<Integer> {
  private static final int DRAWS = 5;

  @Parameters(paramLabel = "NAME", description = "Only the sets whose name contains one of these.")
  List<String> names = new ArrayList<>();

  @Option(names = "--answers", description = "Default: ${DEFAULT-VALUE}.")
  int answers = 100;

  @Option(names = "--seed", description = "Default: ${DEFAULT-VALUE}, as for pivotstream cluster.")
  long seed = 1;

  @Mixin Report report = new Report();

  @Override
  public Integer call() throws IOException {
    Map<String, Double> sums = new LinkedHashMap<>();
    for (MatchSet set : MatchSet.read(names)) {
      Map<String, Double> gains = new LinkedHashMap<>();
      gains.put("queue", gain(set, null));
      Random random = new Random(seed);
      for (int draw = 0; draw < DRAWS; draw++) {
        gains.merge("random edges", gain(set, random) / DRAWS, Double::sum);
      }
      gains.forEach(
          (column, gain) -> {
            add(set.name(), column, gain);
            sums.merge(column, gain, Double::sum);
          });
    }
    sums.forEach((column, gain) -> add("sum", column, gain));
    report.note(
        "Gain in pairwise F1 over --weighted, from %d answers and one more run. Random edges: the mean of %d draws. Seed %d."
            .formatted(answers, DRAWS, seed));
    report.print("data");
    return 0;
  }

  /** Answers about random edges, or with no {@code random} about the head of the queue. */
  private double gain(MatchSet set, @Nullable Random random) {
    LocalGraph graph = set.load(LocalGraph.builder().weighted(true).seed(seed), 0);
    Clusters before = graph.cluster();
    if (random == null) {
      for (CloseCall call : before.review(answers)) {
        answer(graph, set, call.u(), call.v());
      }
    } else {
      ScoredEdges edges = set.edges();
      random
          .ints(0, edges.size())
          .distinct()
          .limit(Math.min(answers, edges.size()))
          .forEach(
              edge ->
                  answer(
                      graph,
                      set,
                      new String(edges.u(edge), UTF_8),
                      new String(edges.v(edge), UTF_8)));
    }
    return set.f1(graph.cluster().labels()) - set.f1(before.labels());
  }

  private static void answer(LocalGraph graph, MatchSet set, String u, String v) {
    Rule rule =
        Objects.equals(set.truth().get(u), set.truth().get(v))
            ? Rule.same(u, v)
            : Rule.different(u, v);
    graph.putRule(rule.defaultId(), rule);
  }

  private void add(String row, String column, double gain) {
    report.add(row, column, gain, String.format(Locale.ROOT, "%+.4f", gain));
  }
}
