package io.pivotstream.benchmarks;

import io.pivotstream.client.LabelReader;
import io.pivotstream.schemas.Operation;
import io.pivotstream.schemas.Summary;
import io.pivotstream.service.Instance;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.topology.InternalNames;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How long a user waits between a command and its committed labels, and how good those are. */
@Command(name = "run", description = "Whole runs on planted graphs, beside Leiden.")
final class RunBenchmark implements Callable<Integer> {
  private static final double CHANGED_SHARE = 0.001;

  @Mixin Report report = new Report();

  @Option(
      names = "--vertices",
      split = ",",
      description = "Graph sizes, with ten edges a vertex. Default: 1000,100000,1000000.")
  List<Integer> sizes = List.of(1_000, 100_000, 1_000_000);

  @Option(names = "--no-leiden", description = "Leaves the CWTS library's Leiden out.")
  boolean noLeiden;

  @Option(
      names = "--no-igraph",
      description = "Leaves igraph's Leiden out, even if it is installed.")
  boolean noIgraph;

  @Override
  public Integer call() throws Exception {
    try (Testbed testbed = new Testbed()) {
      new Workload(testbed, 30_000).repeat(new Samples(), 0);
      for (int vertices : sizes) {
        Workload workload = new Workload(testbed, vertices);
        Samples samples = new Samples();
        for (int repeat = 0; repeat < Measurement.MIN_REPEATS; repeat++) {
          workload.repeat(samples, repeat);
        }
        samples.addTo(report, "%,d vertices".formatted(vertices));
      }
    }
    report.note(
        "Each repeat has the same edges and a new seed. Costs are recounted from the labels.");
    report.print("Figure");
    return 0;
  }

  private final class Workload {
    private final Testbed testbed;
    private final EdgeList edges;
    private final PlantedGraph.Change change;
    private final String topic;

    Workload(Testbed testbed, int vertices) {
      PlantedGraph planted = PlantedGraph.ofSize(vertices);
      this.testbed = testbed;
      this.edges = planted.edges();
      this.change = planted.change(CHANGED_SHARE, 2);
      this.topic = testbed.topicOf(ChangeStreams.of(Operation.ADD, edges));
    }

    void repeat(Samples samples, int repeat) throws InterruptedException, IOException {
      ServiceConfig graph = testbed.newGraph(topic).build();
      try (Instance instance = Instance.start(graph)) {
        instance.awaitReady(Testbed.PATIENCE);
        testbed.awaitCommitted(graph, topic);
        testbed.awaitCommitted(graph, InternalNames.of(graph.graph()).halfEdges());
        run(samples, "first", graph, edges);
        swap(change.removed(), change.added());
        run(samples, "next", graph, change.result());
      } finally {
        testbed.discard(graph);
      }
      swap(change.added(), change.removed());
      if (!noLeiden) {
        Leiden leiden = new Leiden(edges);
        long start = System.nanoTime();
        int[] clusters = leiden.cluster(repeat);
        samples.add("leidenSeconds", Testbed.secondsSince(start));
        samples.add("leidenCost", (double) edges.cost(clusters));
      }
      IgraphLeiden igraph = noIgraph ? null : IgraphLeiden.find().orElse(null);
      if (igraph != null) {
        IgraphLeiden.Result result = igraph.cluster(edges, repeat);
        samples.add("igraphSeconds", result.seconds());
        samples.add("igraphCost", (double) edges.cost(result.clusters()));
      }
    }

    private void run(Samples samples, String which, ServiceConfig graph, EdgeList now) {
      long start = System.nanoTime();
      Summary summary = testbed.run(graph, io.pivotstream.schemas.Command.cluster(which));
      samples.add(which + "Seconds", Testbed.secondsSince(start));
      samples.add(which + "GatherSeconds", summary.millis().gather() / 1e3);
      samples.add(which + "SolveSeconds", summary.millis().solve() / 1e3);
      samples.add(which + "PublishSeconds", summary.millis().publish() / 1e3);
      samples.add(which + "LabelsChanged", summary.labelsChanged());
      samples.add(which + "Cost", (double) now.cost(publishedClusters(graph)));
    }

    /** Numbers each cluster by its first member. A vertex with no label is alone. */
    private int[] publishedClusters(ServiceConfig graph) {
      int[] clusters = new int[edges.vertexCount()];
      Arrays.setAll(clusters, vertex -> vertex);
      Map<String, Integer> firstMembers = new HashMap<>();
      LabelReader.read(testbed.kafka(), graph.topics())
          .forEach(
              (id, cluster) -> {
                int vertex = Integer.parseInt(id);
                clusters[vertex] = firstMembers.computeIfAbsent(cluster, first -> vertex);
              });
      return clusters;
    }

    private void swap(EdgeList out, EdgeList in) {
      testbed.send(
          topic,
          Stream.concat(
              ChangeStreams.of(Operation.REMOVE, out), ChangeStreams.of(Operation.ADD, in)));
    }
  }
}
