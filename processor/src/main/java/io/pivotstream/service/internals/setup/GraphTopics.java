package io.pivotstream.service.internals.setup;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.client.internals.TopicSpec;
import io.pivotstream.client.internals.TopicSpec.Kind;
import io.pivotstream.schemas.Topics;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.InternalNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.StreamsConfig;

/**
 * The one list of a graph's topics, from which they are created, checked and printed. It includes
 * those that Streams would create, since Streams insists on configs that some clusters forbid.
 *
 * @param routers the partitions of the edges topic
 * @param partitions the number of vertex tasks
 */
public record GraphTopics(ServiceConfig config, InternalNames names, int routers, int partitions) {
  /** For a new graph on a cluster that has none of its topics. */
  public static GraphTopics planned(ServiceConfig config) {
    return fitting(config, namesFor(config), OptionalInt.empty(), OptionalInt.empty());
  }

  /** For the graph as this cluster has it, or else for a new one around the topics that exist. */
  public static GraphTopics planned(ServiceConfig config, Admin admin) {
    InternalNames names = namesFor(config);
    StoredGraph stored = SettingsTopic.find(config.kafka(), admin, names).orElse(null);
    if (stored == null) {
      return fitting(config, names, new TopicCreator(admin, null));
    }
    StoredSetting.check(config, stored);
    return of(StoredSetting.fill(config, stored), stored);
  }

  static GraphTopics of(ServiceConfig config, StoredGraph stored) {
    return new GraphTopics(config, stored.names(config), stored.routers(), stored.partitions());
  }

  static GraphTopics fitting(ServiceConfig config, InternalNames names, TopicCreator cluster) {
    return fitting(
        config,
        names,
        cluster.partitions(config.topics().edges()),
        cluster.partitions(names.halfEdges()));
  }

  private static GraphTopics fitting(
      ServiceConfig config, InternalNames names, OptionalInt edges, OptionalInt halfEdges) {
    int usual = TopicCreator.DEFAULT_PARTITIONS;
    int routers = edges.orElse(requireNonNullElse(config.partitions(), usual));
    int tasks = requireNonNullElse(config.partitions(), halfEdges.orElse(Math.max(routers, usual)));
    return new GraphTopics(config, names, routers, tasks);
  }

  static InternalNames namesFor(ServiceConfig config) {
    return InternalNames.of(config.graph(), config.kafka());
  }

  public List<TopicSpec> all() {
    List<TopicSpec> all = needed();
    all.add(2, rules()); // With the other inputs, after the edges and the commands.
    return all;
  }

  /** A graph can go without this one. */
  TopicSpec rules() {
    return TopicSpec.of(Topics.rules(config.graph()), Kind.RULES, 1);
  }

  List<TopicSpec> needed() {
    List<TopicSpec> all = new ArrayList<>(TopicSpec.publicTopics(config.topics(), routers));
    all.add(TopicSpec.of(names.settings(), Kind.STATE, 1));
    all.add(TopicSpec.of(names.barriers(), Kind.BARRIERS, routers));
    all.add(TopicSpec.of(names.memory(), Kind.STATE, 1));
    all.add(ofStreams(names.halfEdges(), Kind.HALF_EDGES, partitions));
    EdgeSemantics edges = NewGraph.semanticsFor(config);
    for (String changelog : names.changelogs(edges)) {
      boolean ofRouters = names.routerChangelogs(edges).contains(changelog);
      all.add(ofStreams(changelog, Kind.CHANGELOG, ofRouters ? routers : partitions));
    }
    return all;
  }

  /** Heeds the properties by which a user tells Streams how to create its topics. */
  private TopicSpec ofStreams(String name, Kind kind, int count) {
    Map<String, Object> properties = config.kafka().streams();
    Map<String, String> configs = new TreeMap<>();
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(StreamsConfig.TOPIC_PREFIX)) {
            configs.put(key.substring(StreamsConfig.TOPIC_PREFIX.length()), value.toString());
          }
        });
    TopicSpec spec = TopicSpec.of(name, kind, count).requiring(configs);
    Object replicas = properties.get(StreamsConfig.REPLICATION_FACTOR_CONFIG);
    try {
      return replicas == null
          ? spec
          : spec.withReplicas((int) Short.parseShort(replicas.toString().strip()));
    } catch (NumberFormatException e) {
      throw new RefusedException(
          "replication.factor in the Kafka settings is \"%s\". Give a number.".formatted(replicas),
          e);
    }
  }
}
