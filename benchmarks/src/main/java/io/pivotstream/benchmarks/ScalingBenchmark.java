package io.pivotstream.benchmarks;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Whether ingest keeps its pace on a larger graph, and on a lopsided one. */
@Command(name = "scaling", description = "Ingest with ten times the graph, and with one hub.")
final class ScalingBenchmark implements Callable<Integer> {
  private static final int CHANGES_PER_VERTEX = 10;

  @Mixin Report report = new Report();

  @Option(names = "--changes", description = "In the base graph. Default: ${DEFAULT-VALUE}.")
  int changes = 3_000_000;

  @Override
  public Integer call() throws Exception {
    try (Testbed testbed = new Testbed()) {
      Callable<Double> base = microsPerChange(testbed, changes, 0);
      Map<String, Callable<Double>> graphs = new LinkedHashMap<>();
      graphs.put("base", base);
      graphs.put("tenTimes", Measurement.warmedBy(base, microsPerChange(testbed, 10 * changes, 0)));
      graphs.put("hub", microsPerChange(testbed, changes, 0.5));
      Map<String, Measurement> times = Measurement.inTurn(Measurement.MIN_REPEATS, graphs);
      double baseTime = times.values().iterator().next().median();
      times.forEach(
          (graph, time) -> {
            report.add(graph, "microsPerChange", time);
            report.add(graph, "overBase", time.median() / baseTime);
          });
    }
    report.note(
        "The base is %,d changes among %,d vertices. The hub takes half of as many changes."
            .formatted(changes, changes / CHANGES_PER_VERTEX));
    report.print("Graph");
    return 0;
  }

  private static Callable<Double> microsPerChange(Testbed testbed, int count, double hubShare) {
    String topic =
        testbed.topicOf(ChangeStreams.random(count / CHANGES_PER_VERTEX, count, hubShare));
    return () -> 1e6 * Ingest.seconds(testbed, topic, count) / count;
  }
}
