package io.pivotstream.benchmarks;

import io.pivotstream.client.EdgeSender;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.topology.EdgeSemantics;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How fast changes that are already in a topic get into the stores. */
@Command(name = "ingest", description = "Changes a second, beside two plain Streams applications.")
final class IngestBenchmark implements Callable<Integer> {
  private static final int WARM_UP_SHARE = 5;
  private static final int ARRAY_LENGTH = 100;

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
      description =
          "Any of pivotstream, which is counted, set, keyed, avro, arrays, textbook, readOnly.")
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
    SET("set"),
    KEYED("keyed"),
    AVRO("avro"),
    ARRAYS("arrays"),
    TEXTBOOK("textbook"),
    READONLY("readOnly");

    private final String label;

    Application(String label) {
      this.label = label;
    }
  }

  @Override
  public Integer call() throws Exception {
    Measurement.requireEnough(repeats);
    try (Testbed testbed = new Testbed();
        AvroInput avro = new AvroInput()) {
      for (Graph graph : graphs) {
        measure(testbed, avro, graph);
      }
    }
    report.note(
        "Changes a second: %,d changes, a tenth of them removals, %d partitions, %d threads."
            .formatted(changes, Testbed.PARTITIONS, Testbed.THREADS));
    report.print("Graph");
    return 0;
  }

  private void measure(Testbed testbed, AvroInput avro, Graph graph) throws Exception {
    String json = testbed.topicOf(stream(graph, changes));
    Map<String, Callable<Double>> repeat = new LinkedHashMap<>();
    for (Application contender : contenders) {
      repeat.put(contender.label, changesPerSecond(contender, testbed, avro, graph, json));
    }
    Map<String, Measurement> rates = Measurement.inTurn(repeats, repeat);
    rates.forEach((contender, rate) -> report.add(graph.label, contender, rate));
    Measurement counted = rates.remove(Application.PIVOTSTREAM.label);
    if (counted != null) {
      rates.forEach(
          (other, rate) ->
              report.note(
                  "%s: pivotstream is %s times %s."
                      .formatted(
                          graph.label, Report.format(counted.median() / rate.median()), other)));
    }
  }

  /** {@code json} is the topic of the graph's changes as edge messages. */
  private Callable<Double> changesPerSecond(
      Application contender, Testbed testbed, AvroInput avro, Graph graph, String json) {
    return switch (contender) {
      case PIVOTSTREAM -> ours(testbed, json, changes, config -> config);
      case SET -> ours(testbed, json, changes, config -> config.edges(EdgeSemantics.SET));
      case KEYED -> ours(testbed, json, changes, config -> config.edges(EdgeSemantics.KEYED));
      case AVRO ->
          ours(
              testbed,
              testbed.topicOf(stream(graph, changes), EdgeSender::key, AvroInput::write),
              changes,
              config -> config.schemaRegistry(avro.registryUrl()));
      case ARRAYS -> {
        Iterator<EdgeChange> all = stream(graph, changes).iterator();
        int records = (changes + ARRAY_LENGTH - 1) / ARRAY_LENGTH;
        Stream<List<EdgeChange>> arrays = Stream.generate(() -> nextArray(all)).limit(records);
        String topic = testbed.topicOf(arrays, array -> EdgeSender.key(array.get(0)), Json::write);
        yield ours(testbed, topic, records, config -> config);
      }
      case TEXTBOOK -> {
        // A fifth of the changes keeps the slow one busy for longer than all of them do the others.
        int few = changes / WARM_UP_SHARE;
        String warmUp = testbed.topicOf(stream(graph, few));
        yield Measurement.warmedBy(
            () -> few / Baselines.textbook(testbed, warmUp),
            () -> changes / Baselines.textbook(testbed, json));
      }
      case READONLY -> () -> changes / Baselines.readOnly(testbed, json, changes);
    };
  }

  private Callable<Double> ours(
      Testbed testbed, String topic, int records, UnaryOperator<ServiceConfig.Builder> settings) {
    return () ->
        changes / Ingest.seconds(testbed, settings.apply(testbed.newGraph(topic)).build(), records);
  }

  private static Stream<EdgeChange> stream(Graph graph, int changes) {
    return ChangeStreams.random(graph.vertices, changes, 0);
  }

  private static List<EdgeChange> nextArray(Iterator<EdgeChange> changes) {
    List<EdgeChange> array = new ArrayList<>();
    while (array.size() < ARRAY_LENGTH && changes.hasNext()) {
      array.add(changes.next());
    }
    return array;
  }
}
