package io.pivotstream.benchmarks;

import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.service.Instance;
import io.pivotstream.service.ServiceConfig;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How the state grows as a graph of fixed size gets denser. */
@Command(name = "state", description = "Bytes in the stores, on disk and in the changelog.")
final class StateBenchmark implements Callable<Integer> {
  private static final int PLAIN_BYTES_PER_EDGE = 16;
  private static final double MEGABYTE = 1e6;

  @Mixin Report report = new Report();

  @Option(names = "--vertices", description = "Default: ${DEFAULT-VALUE}.")
  int vertices = 20_000;

  @Option(
      names = "--edges",
      split = ",",
      description = "The sizes to measure at. Default: 4500000,15000000,45000000.")
  List<Long> stages = List.of(4_500_000L, 15_000_000L, 45_000_000L);

  @Override
  public Integer call() throws Exception {
    try (Testbed testbed = new Testbed()) {
      String topic = testbed.topicOf(Stream.empty());
      List<ServiceConfig> graphs = new ArrayList<>();
      while (graphs.size() < Measurement.MIN_REPEATS) {
        graphs.add(testbed.newGraph(topic).build());
      }
      long sent = 0;
      for (long edges : stages) {
        testbed.send(topic, ChangeStreams.pairs(vertices, sent, edges));
        sent = edges;
        Samples samples = new Samples();
        graphs.forEach(graph -> measure(testbed, graph, edges, samples));
        samples.addTo(report, "%,d edges".formatted(edges));
      }
    }
    report.note(
        "%,d vertices; one graph for each of three seeds, measured just after a run."
            .formatted(vertices));
    report.print("Figure");
    return 0;
  }

  private static void measure(Testbed testbed, ServiceConfig graph, long edges, Samples samples) {
    try (Instance instance = Instance.start(graph)) {
      Summary summary =
          testbed.run(graph, new io.pivotstream.schemas.Command(null, Method.PIVOT, null, false));
      if (summary.edges() != edges) {
        throw new IllegalStateException("The run saw " + summary.edges() + " edges.");
      }
      double plain = (double) PLAIN_BYTES_PER_EDGE * edges;
      samples.add("plainMB", plain / MEGABYTE);
      samples.add("storesMB", summary.stateBytes() / MEGABYTE);
      samples.add("storesPercent", 100.0 * summary.stateBytes() / plain);
      samples.add("diskMB", bytesUnder(graph.dataDir().toFile()) / MEGABYTE);
      List<String> changelogs = testbed.topicsOf(graph, "-changelog");
      samples.add("changelogMB", testbed.bytesIn(changelogs) / MEGABYTE);
    }
  }

  /** Counts a file that RocksDB deletes meanwhile as empty. */
  private static double bytesUnder(File file) {
    return file.isDirectory()
        ? Arrays.stream(Objects.requireNonNullElse(file.listFiles(), new File[0]))
            .mapToDouble(StateBenchmark::bytesUnder)
            .sum()
        : file.length();
  }
}
