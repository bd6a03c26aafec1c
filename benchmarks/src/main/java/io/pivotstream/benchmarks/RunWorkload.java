package io.pivotstream.benchmarks;

import io.pivotstream.client.LabelReader;
import io.pivotstream.client.RuleClient;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Operation;
import io.pivotstream.schemas.Rule;
import io.pivotstream.schemas.Summary;
import io.pivotstream.service.Instance;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.topology.InternalNames;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A planted graph in a topic, for a first run and a next one after a small change. */
final class RunWorkload {
  private static final double CHANGED_SHARE = 0.001;
  private static final int EDGES_PER_RULE = 100;

  /** The share of the rules that go against the planted clusters. */
  private static final double WRONG_RULES = 0.2;

  /** What the graph has beside its edges. */
  enum Kind {
    PLAIN,
    RULES,
    WEIGHTED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Testbed testbed;
  private final Kind kind;
  private final EdgeList edges;
  private final int[] planted;
  private final PlantedGraph.Change change;
  private final String topic;

  RunWorkload(Testbed testbed, PlantedGraph graph, Kind kind) {
    this.testbed = testbed;
    this.kind = kind;
    edges = graph.edges();
    planted = graph.planted();
    change = graph.change(CHANGED_SHARE, 2);
    topic = testbed.topicOf(changes(Operation.ADD, edges));
  }

  /** Times both runs on a new graph, and leaves the topic with the edges that it had. */
  void repeat(Samples samples) throws InterruptedException {
    ServiceConfig graph = testbed.newGraph(topic).weighted(kind == Kind.WEIGHTED).build();
    try (Instance instance = Instance.start(graph)) {
      instance.awaitReady(Testbed.TIMEOUT);
      if (kind == Kind.RULES) {
        new RuleClient(testbed.kafka(), graph.graph()).putAll(rules());
      }
      testbed.awaitCommitted(graph, topic);
      testbed.awaitCommitted(graph, InternalNames.of(graph.graph()).halfEdges());
      run(samples, "first", graph, edges);
      swap(change.removed(), change.added());
      run(samples, "next", graph, change.result());
    } finally {
      testbed.discard(graph);
    }
    swap(change.added(), change.removed());
  }

  private void run(Samples samples, String which, ServiceConfig graph, EdgeList now) {
    long start = System.nanoTime();
    Summary summary = testbed.run(graph, Command.cluster(which));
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
    testbed.send(topic, Stream.concat(changes(Operation.REMOVE, out), changes(Operation.ADD, in)));
  }

  private Stream<EdgeChange> changes(Operation op, EdgeList some) {
    return IntStream.range(0, some.size())
        .mapToObj(
            edge -> {
              EdgeChange plain = ChangeStreams.change(op, some.packed(edge));
              return kind == Kind.WEIGHTED
                  ? new EdgeChange(op, plain.u(), plain.v(), score(some, edge))
                  : plain;
            });
  }

  /** Planted edges score from 0.4 up, and the others up to 0.6. */
  private double score(EdgeList some, int edge) {
    int spread = Math.floorMod(HashCommon.murmurHash3(some.packed(edge)), 601);
    return (spread + (isPlanted(some, edge) ? 400 : 0)) / 1e3;
  }

  /** About random edges, as people's answers would be. */
  private Map<String, Rule> rules() {
    Random random = new Random(1);
    Map<String, Rule> rules = new LinkedHashMap<>();
    for (int edge = 0; edge < edges.size() / EDGES_PER_RULE; edge++) {
      String u = Integer.toString(edges.u(edge));
      String v = Integer.toString(edges.v(edge));
      boolean same = isPlanted(edges, edge) != (random.nextDouble() < WRONG_RULES);
      rules.put("r" + edge, same ? Rule.same(u, v) : Rule.different(u, v));
    }
    return rules;
  }

  private boolean isPlanted(EdgeList some, int edge) {
    return planted[some.u(edge)] == planted[some.v(edge)];
  }
}
