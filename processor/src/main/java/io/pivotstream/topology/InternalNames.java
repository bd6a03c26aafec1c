package io.pivotstream.topology;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.topology.cuts.Barrier;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.streams.StreamsConfig;

/**
 * The names in Kafka that only the service uses. All start with the graph's name and a dot, unless
 * the topology runs in an application with an id of its own.
 */
public record InternalNames(String graph, String applicationId) {
  /** The names for a graph that has the Streams application to itself. */
  public static InternalNames of(String graph) {
    return new InternalNames(graph, graph + ".streams");
  }

  /** The names for a graph under these Kafka settings, which may give the application an id. */
  public static InternalNames of(String graph, KafkaSettings kafka) {
    Object ownId = kafka.streams().get(StreamsConfig.APPLICATION_ID_CONFIG);
    return ownId == null ? of(graph) : new InternalNames(graph, ownId.toString());
  }

  /** Holds what was fixed when the graph was created. */
  public String settings() {
    return graph + ".settings";
  }

  /** Exists only during a reset, and holds the settings while their own topic is replaced. */
  public String reset() {
    return graph + ".reset";
  }

  /** Carries {@link Barrier}s, and is partitioned like the edges topic. */
  public String barriers() {
    return graph + ".barriers";
  }

  /** Holds what one run hands to the next. */
  public String memory() {
    return graph + ".memory";
  }

  /** The transactional id under which runs are published. */
  public String coordinator() {
    return graph + ".coordinator";
  }

  /** Carries the routers' messages to the vertex tasks. */
  public String halfEdges() {
    return applicationId + "-" + GraphTopology.HALF_EDGES + "-repartition";
  }

  public String routerChangelog() {
    return changelog(GraphTopology.ROUTER_STORE);
  }

  public String edgesChangelog() {
    return changelog(GraphTopology.EDGE_STORE);
  }

  /** The topics that back the stores of the routers, and are partitioned like the edges topic. */
  public List<String> routerChangelogs(EdgeSemantics edges) {
    return edges != EdgeSemantics.COUNTED
        ? List.of(routerChangelog(), edgesChangelog())
        : List.of(routerChangelog());
  }

  /** The topics that back the stores. */
  public List<String> changelogs(EdgeSemantics edges) {
    return Stream.of(
            GraphTopology.ROUTER_STORE,
            GraphTopology.INBOX_STORE,
            GraphTopology.PAGE_STORE,
            GraphTopology.EDGE_STORE)
        .filter(store -> edges != EdgeSemantics.COUNTED || !store.equals(GraphTopology.EDGE_STORE))
        .map(this::changelog)
        .toList();
  }

  private String changelog(String store) {
    return applicationId + "-" + store + "-changelog";
  }
}
