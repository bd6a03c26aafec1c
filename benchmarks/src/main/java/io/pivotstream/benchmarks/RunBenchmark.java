package io.pivotstream.benchmarks;

import io.pivotstream.benchmarks.RunWorkload.Kind;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How long a user waits between a command and its committed labels, and how good those are. */
@Command(name = "run", description = "Whole runs on planted graphs, beside Leiden.")
final class RunBenchmark implements Callable<Integer> {
  /** Enough for a search in regions, and for bounds that are carried over. */
  private static final int WARM_UP_VERTICES = 150_000;

  @Mixin Report report = new Report();

  @Option(
      names = "--vertices",
      split = ",",
      description = "Graph sizes, with ten edges a vertex. Default: 1000,100000,1000000.")
  List<Integer> sizes = List.of(1_000, 100_000, 1_000_000);

  @Option(
      names = "--kinds",
      split = ",",
      description = "Any of plain, rules (one for each 100 edges), weighted. Default: plain.")
  List<Kind> kinds = List.of(Kind.PLAIN);

  @Option(names = "--no-leiden", description = "Leaves the CWTS library's Leiden out.")
  boolean noLeiden;

  @Option(
      names = "--no-igraph",
      description = "Leaves igraph's Leiden out, even if it is installed.")
  boolean noIgraph;

  @Override
  public Integer call() throws Exception {
    try (Testbed testbed = new Testbed()) {
      for (Kind kind : kinds) {
        new RunWorkload(testbed, PlantedGraph.ofSize(WARM_UP_VERTICES), kind).repeat(new Samples());
      }
      for (int vertices : sizes) {
        measure(testbed, PlantedGraph.ofSize(vertices));
      }
    }
    report.note(
        "Each repeat has the same edges and a new seed. Costs are recounted from the labels.");
    report.print("Figure");
    return 0;
  }

  /** The kinds take turns, so that a machine whose speed drifts treats them alike. */
  private void measure(Testbed testbed, PlantedGraph graph) throws Exception {
    List<RunWorkload> workloads =
        kinds.stream().map(kind -> new RunWorkload(testbed, graph, kind)).toList();
    List<Samples> samples = kinds.stream().map(kind -> new Samples()).toList();
    for (int repeat = 0; repeat < Measurement.MIN_REPEATS; repeat++) {
      for (int place = 0; place < kinds.size(); place++) {
        workloads.get(place).repeat(samples.get(place));
        if (kinds.get(place) == Kind.PLAIN) {
          measurePeers(graph.edges(), samples.get(place), repeat);
        }
      }
    }
    for (int place = 0; place < kinds.size(); place++) {
      String kind = kinds.get(place) == Kind.PLAIN ? "" : ", " + kinds.get(place);
      samples
          .get(place)
          .addTo(report, "%,d vertices%s".formatted(graph.edges().vertexCount(), kind));
    }
  }

  private void measurePeers(EdgeList edges, Samples samples, int seed)
      throws InterruptedException, IOException {
    if (!noLeiden) {
      Leiden leiden = new Leiden(edges);
      long start = System.nanoTime();
      int[] clusters = leiden.cluster(seed);
      samples.add("leidenSeconds", Testbed.secondsSince(start));
      samples.add("leidenCost", (double) edges.cost(clusters));
    }
    IgraphLeiden igraph = noIgraph ? null : IgraphLeiden.find().orElse(null);
    if (igraph != null) {
      IgraphLeiden.Result result = igraph.cluster(edges, seed);
      samples.add("igraphSeconds", result.seconds());
      samples.add("igraphCost", (double) edges.cost(result.clusters()));
    }
  }
}
