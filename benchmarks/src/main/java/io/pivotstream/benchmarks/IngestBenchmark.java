package io.pivotstream.benchmarks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How fast changes that are already in a topic get into the stores. */
@Command(name = "ingest", description = "Changes a second, beside two plain Streams applications.")
final class IngestBenchmark implements Callable<Integer> {
  private static final int WARM_UP_SHARE = 5;

  @Mixin Report report = new Report();

  @Option(names = "--changes", description = "Default: ${DEFAULT-VALUE}.")
  int changes = 5_000_000;

  @Option(names = "--repeats", description = "Default: ${DEFAULT-VALUE}.")
  int repeats = Measurement.MIN_REPEATS;

  @Option(names = "--graphs", split = ",", description = "Any of sparse, dense.")
  List<Graph> graphs = List.of(Graph.values());

  @Option(
      names = "--contenders",
      split = ",",
      description = "Any of pivotstream, textbook, readOnly.")
  List<Application> contenders = List.of(Application.values());

  enum Graph {
    SPARSE("sparse", 500_000),
    DENSE("dense", 10_000);

    private final String label;
    private final int vertices;

    Graph(String label, int vertices) {
      this.label = label;
      this.vertices = vertices;
    }
  }

  enum Application {
    PIVOTSTREAM("pivotstream"),
    TEXTBOOK("textbook"),
    READONLY("readOnly");

    private final String label;

    Application(String label) {
      this.label = label;
    }

    double changesPerSecond(Testbed testbed, String topic, int count) throws InterruptedException {
      return count
          / switch (this) {
            case PIVOTSTREAM -> Ingest.seconds(testbed, topic, count);
            case TEXTBOOK -> Baselines.textbook(testbed, topic);
            case READONLY -> Baselines.readOnly(testbed, topic, count);
          };
    }
  }

  @Override
  public Integer call() throws Exception {
    Measurement.requireEnough(repeats);
    try (Testbed testbed = new Testbed()) {
      for (Graph graph : graphs) {
        measure(testbed, graph);
      }
    }
    report.note(
        "Changes a second: %,d JSON changes, a tenth of them removals, %d partitions, %d threads."
            .formatted(changes, Testbed.PARTITIONS, Testbed.THREADS));
    report.print("Graph");
    return 0;
  }

  private void measure(Testbed testbed, Graph graph) throws Exception {
    int few = changes / WARM_UP_SHARE;
    String warmUp = testbed.topicOf(ChangeStreams.random(graph.vertices, few, 0));
    String topic = testbed.topicOf(ChangeStreams.random(graph.vertices, changes, 0));
    Map<String, Callable<Double>> repeat = new LinkedHashMap<>();
    for (Application contender : contenders) {
      Callable<Double> whole = () -> contender.changesPerSecond(testbed, topic, changes);
      // A fifth of the changes keeps the slow one busy for longer than all of them do the others.
      Callable<Double> part = () -> contender.changesPerSecond(testbed, warmUp, few);
      repeat.put(
          contender.label,
          contender == Application.TEXTBOOK ? Measurement.warmedBy(part, whole) : whole);
    }
    Map<String, Measurement> rates = Measurement.inTurn(repeats, repeat);
    rates.forEach((contender, rate) -> report.add(graph.label, contender, rate));
    Measurement ours = rates.remove(Application.PIVOTSTREAM.label);
    if (ours != null) {
      rates.forEach(
          (baseline, rate) ->
              report.note(
                  "%s: pivotstream is %s times %s."
                      .formatted(
                          graph.label, Report.format(ours.median() / rate.median()), baseline)));
    }
  }
}
