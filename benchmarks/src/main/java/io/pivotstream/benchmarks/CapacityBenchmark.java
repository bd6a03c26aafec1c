package io.pivotstream.benchmarks;

import io.pivotstream.schemas.Operation;
import io.pivotstream.schemas.Summary;
import io.pivotstream.service.ServiceConfig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Whether a graph loads, runs and follows changes in a given heap, and for how long. Linux only.
 */
@Command(
    name = "capacity",
    description = "Heap, memory and disk of one instance under --continuous.")
final class CapacityBenchmark implements Callable<Integer> {
  private static final double MEBIBYTE = 1 << 20;

  @Mixin Report report = new Report();

  @Option(names = "--vertices", description = "With ten edges each. Default: ${DEFAULT-VALUE}.")
  int vertices = 1_000_000;

  @Option(names = "--heap", description = "In MiB. Default: ${DEFAULT-VALUE}.")
  int heap = 384;

  @Option(names = "--rate", description = "Changes a second. Default: ${DEFAULT-VALUE}.")
  int rate = 1_000;

  @Option(names = "--seconds", description = "Of changes, for each row. Default: ${DEFAULT-VALUE}.")
  int seconds = 60;

  @Option(names = "--rows", description = "Default: ${DEFAULT-VALUE}.")
  int rows = 1;

  @Option(names = "--restarts", description = "Times a restart before the changes, and after them.")
  boolean restarts;

  @Override
  public Integer call() throws Exception {
    try (Testbed testbed = new Testbed()) {
      EdgeList edges = PlantedGraph.ofSize(vertices).edges();
      String topic = testbed.topicOf(ChangeStreams.of(Operation.ADD, edges));
      ServiceConfig graph =
          testbed.newGraph(topic).partitions(Testbed.PARTITIONS).continuous(true).build();
      long start = System.nanoTime();
      try (ServedProcess instance = new ServedProcess(graph, heap)) {
        Summary first = testbed.awaitLabelled(graph);
        report.note(
            "Loaded and labelled in %.0f s. The run: %s."
                .formatted(Testbed.secondsSince(start), first.millis()));
        try (Churn churn = new Churn(testbed, edges, topic, graph.topics().labels())) {
          churn.probe();
          sample("loaded", instance, graph);
          timeRestart("before", instance, churn);
          for (int row = 1; row <= rows; row++) {
            double[] delays = churn.run(rate, Duration.ofSeconds(seconds));
            String name = "after %,d s".formatted(row * seconds);
            sample(name, instance, graph);
            report.add(name, "median ms", 1e3 * Churn.percentile(delays, 50));
            report.add(name, "99th ms", 1e3 * Churn.percentile(delays, 99));
          }
          timeRestart("after", instance, churn);
        }
      }
    }
    report.note(
        "Sizes are in MiB. The heap is %,d, and what is live in it follows a collection."
            .formatted(heap));
    report.note("Mapped pages of the graph's files are resident too, until the system needs them.");
    report.print("%,d edges".formatted(10L * vertices));
    return 0;
  }

  private void sample(String row, ServedProcess instance, ServiceConfig graph) throws Exception {
    System.err.println(row);
    report.add(row, "live heap", instance.liveHeapBytes() / MEBIBYTE);
    report.add(row, "resident, not mapped", instance.mebibytes("RssAnon"));
    report.add(row, "resident", instance.mebibytes("VmRSS"));
    report.add(
        row,
        "graph files",
        Testbed.metric(instance.address(), "pivotstream_graph_file_bytes") / MEBIBYTE);
    try (Stream<Path> files = Files.walk(graph.dataDir())) {
      report.add(
          row, "stores", (double) files.mapToLong(file -> file.toFile().length()).sum() / MEBIBYTE);
    }
    report.add(
        row,
        "full updates",
        (long)
            Testbed.metric(
                instance.address(),
                "pivotstream_updates_total{graph=\"%s\",kind=\"full".formatted(graph.graph())));
    if (Testbed.metric(instance.address(), "pivotstream_copy_drifts_total") > 0) {
      throw new IllegalStateException("The coordinator's copy of the graph has drifted.");
    }
  }

  private void timeRestart(String when, ServedProcess instance, Churn churn) throws Exception {
    if (restarts) {
      instance.restart();
      double delay = churn.probe();
      report.note(
          "A restart %s the changes: the first label came %.1f s after it was ready, and it took %.1f processor seconds in all."
              .formatted(when, delay, instance.processorSeconds()));
    }
  }
}
