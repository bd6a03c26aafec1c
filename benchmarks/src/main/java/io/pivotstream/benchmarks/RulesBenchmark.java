package io.pivotstream.benchmarks;

import io.pivotstream.clustering.InProcessGraph;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.review.ReviewQueue;
import io.pivotstream.clustering.rules.RuleSet;
import io.pivotstream.schemas.Rule;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What rules and scores add to the time of a solve, on the graph of {@link RunBenchmark}. */
@Command(name = "rules", description = "Time that rules and scores add to a solve, with no Kafka.")
final class RulesBenchmark implements Callable<Integer> {
  /** The share of the rules that go against the planted clusters. */
  private static final double WRONG = 0.2;

  private static final int QUEUE = 1000;

  @Option(names = "--vertices", description = "With ten edges each. Default: ${DEFAULT-VALUE}.")
  int vertices = 1_000_000;

  @Option(names = "--rules", description = "Default: ${DEFAULT-VALUE}.")
  int ruleCount = 100_000;

  @Mixin Report report = new Report();

  @Override
  public Integer call() {
    PlantedGraph planted = PlantedGraph.ofSize(vertices);
    Map<String, Rule> rules = rules(planted);
    SparseGraph graph = gather(planted, false);
    Labelling none = Labelling.empty();
    Solver.solve(
        gather(PlantedGraph.ofSize(20_000), true), none, Options.DEFAULT, RuleSet.of(rules));

    Solution plain = time("first run", () -> Solver.solve(graph, none, Options.DEFAULT));
    Solution ruled =
        time(
            "first run, with rules",
            () -> Solver.solve(graph, none, Options.DEFAULT, RuleSet.of(rules)));
    time("unchanged graph", () -> Solver.solve(graph, plain.labelling(), Options.DEFAULT));
    time(
        "unchanged graph, with rules",
        () -> Solver.solve(graph, ruled.labelling(), Options.DEFAULT, RuleSet.of(rules)));
    time("all rules withdrawn", () -> Solver.solve(graph, ruled.labelling(), Options.DEFAULT));
    SparseGraph scored = gather(planted, true);
    Solution weighted =
        time("first run, weighted", () -> Solver.solve(scored, none, Options.DEFAULT));
    time(
        "review queue, weighted",
        () -> {
          ReviewQueue.of(scored, weighted.labelling(), Options.DEFAULT, RuleSet.NONE, QUEUE);
          return weighted;
        });
    report.note(
        "One solve each, of %,d edges and %,d rules. Processor seconds add up all threads."
            .formatted(planted.edges().size(), rules.size()));
    report.print("solve");
    return 0;
  }

  /** About random edges, as people's answers would be. */
  private Map<String, Rule> rules(PlantedGraph graph) {
    EdgeList edges = graph.edges();
    int[] planted = graph.planted();
    Random random = new Random(1);
    Map<String, Rule> rules = new LinkedHashMap<>();
    for (int edge = 0; edge < Math.min(ruleCount, edges.size()); edge++) {
      String u = Integer.toString(edges.u(edge));
      String v = Integer.toString(edges.v(edge));
      boolean same =
          (planted[edges.u(edge)] == planted[edges.v(edge)]) != (random.nextDouble() < WRONG);
      rules.put("r" + edge, same ? Rule.same(u, v) : Rule.different(u, v));
    }
    return rules;
  }

  /** Planted edges score from 0.4 up, and the others up to 0.6. */
  private static SparseGraph gather(PlantedGraph graph, boolean weighted) {
    EdgeList edges = graph.edges();
    int[] planted = graph.planted();
    Random random = new Random(1);
    InProcessGraph sketches = InProcessGraph.counted(new Ranking(1, Budget.DEFAULT, 1), weighted);
    for (int edge = 0; edge < edges.size(); edge++) {
      int u = edges.u(edge);
      int v = edges.v(edge);
      int score = random.nextInt(601) + (planted[u] == planted[v] ? 400 : 0);
      sketches.apply(/* remove= */ false, EdgeList.id(u), EdgeList.id(v), score);
    }
    return sketches.gather();
  }

  private Solution time(String row, Supplier<Solution> solve) {
    System.err.println(row);
    Duration processorBefore = processorTime();
    long start = System.nanoTime();
    Solution solution = solve.get();
    report.add(row, "seconds", (double) (System.nanoTime() - start) / 1e9);
    report.add(
        row, "processor seconds", (double) processorTime().minus(processorBefore).toMillis() / 1e3);
    report.add(row, "cost", solution.cost().value());
    return solution;
  }

  private static Duration processorTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }
}
