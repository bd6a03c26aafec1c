package io.pivotstream.benchmarks;

import io.pivotstream.schemas.Operation;
import io.pivotstream.service.Instance;
import io.pivotstream.service.ServiceConfig;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * What {@code --continuous} adds to loading a whole graph, from the first send to the last label.
 */
@Command(name = "bulk", description = "A load under --continuous, beside a load and one run.")
final class BulkBenchmark implements Callable<Integer> {
  @Mixin Report report = new Report();

  @Option(names = "--vertices", description = "With ten edges each. Default: ${DEFAULT-VALUE}.")
  int vertices = 1_000_000;

  @Override
  public Integer call() throws Exception {
    try (Testbed testbed = new Testbed()) {
      seconds(testbed, PlantedGraph.ofSize(Math.min(vertices, 100_000)).edges(), true);
      EdgeList edges = PlantedGraph.ofSize(vertices).edges();
      double commanded = seconds(testbed, edges, false);
      double continuous = seconds(testbed, edges, true);
      report.add("load, then one run", "seconds", commanded);
      report.add("load under --continuous", "seconds", continuous);
      report.note(
          "Once each, after a warm-up. The ratio is %.2f.".formatted(continuous / commanded));
    }
    report.print("%,d edges".formatted(10L * vertices));
    return 0;
  }

  private static double seconds(Testbed testbed, EdgeList edges, boolean continuous)
      throws InterruptedException {
    String topic = testbed.topicOf(Stream.empty());
    ServiceConfig graph = testbed.newGraph(topic).continuous(continuous).build();
    try (Instance instance = Instance.start(graph)) {
      instance.awaitReady(Testbed.TIMEOUT);
      long start = System.nanoTime();
      testbed.send(topic, ChangeStreams.of(Operation.ADD, edges));
      if (continuous) {
        testbed.awaitLabelled(graph);
      } else {
        testbed.run(graph, io.pivotstream.schemas.Command.cluster("loaded"));
      }
      return Testbed.secondsSince(start);
    } finally {
      testbed.discard(graph);
    }
  }
}
