package io.pivotstream.service;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.TopicCreator;
import io.pivotstream.client.TopicReader;
import io.pivotstream.schemas.Json;
import io.pivotstream.sketch.Budget;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.Format;
import io.pivotstream.topology.GraphSettings;
import io.pivotstream.topology.InternalNames;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * The JSON record in the settings topic. If instances race to create a graph, the first one counts.
 * Not a stable interface.
 *
 * @param id tells this graph's local state from that of an earlier graph of the same name
 * @param edgesTopicId Kafka's id for the topic, which changes if the topic is created again
 * @param firstOffsets where each partition of the edges topic began when the graph was created
 */
public record StoredGraph(
    int format,
    String id,
    String applicationId,
    String edgesTopic,
    String edgesTopicId,
    long seed,
    String budget,
    int trials,
    EdgeSemantics edges,
    int partitions,
    int routers,
    List<Long> firstOffsets) {

  public StoredGraph {
    if (routers < 1 || firstOffsets.size() != routers) {
      throw new IllegalArgumentException("Each router needs a first offset.");
    }
  }

  /** Read by itself first, since a newer format may give the other fields new shapes. */
  record Version(int format) {}

  static StoredGraph create(
      ServiceConfig config, InternalNames names, TopicDescription edges, List<Long> firstOffsets) {
    int routers = edges.partitions().size();
    return new StoredGraph(
        Format.VERSION,
        UUID.randomUUID().toString(),
        names.applicationId(),
        edges.name(),
        edges.topicId().toString(),
        requireNonNullElse(config.seed(), new SecureRandom().nextLong() >>> 11),
        requireNonNullElse(config.budget(), Budget.DEFAULT).toString(),
        requireNonNullElse(config.trials(), 1),
        requireNonNullElse(config.edges(), EdgeSemantics.COUNTED),
        requireNonNullElse(config.partitions(), Math.max(routers, TopicCreator.DEFAULT_PARTITIONS)),
        routers,
        firstOffsets);
  }

  /** The graph's record, unless no instance has served it yet. */
  public static Optional<StoredGraph> find(KafkaSettings kafka, Admin admin, InternalNames names) {
    if (TopicCreator.describe(admin, names.settings()).isEmpty()) {
      return Optional.empty();
    }
    List<byte[]> values = new ArrayList<>();
    TopicReader.readToEnd(
        kafka,
        names.settings(),
        record -> Optional.ofNullable(record.value()).ifPresent(values::add));
    // All are read, so that a later release can shut this one out by adding a record.
    return values.stream().map(StoredGraph::read).toList().stream().findFirst();
  }

  static StoredGraph read(byte[] json) {
    String what = "the graph's settings";
    try {
      Format.check(Json.read(json, Version.class).format(), what);
      return Json.read(json, StoredGraph.class);
    } catch (SerializationException e) {
      throw Format.damaged(what);
    }
  }

  GraphSettings settings() {
    return new GraphSettings(seed, Budget.parse(budget), trials, edges, partitions, routers);
  }

  /** Refuses settings that would misread the stored state. */
  void check(ServiceConfig config, InternalNames names) {
    String graph = config.graph();
    checkOne(graph, "--seed", seed, config.seed());
    checkOne(graph, "--budget", Budget.parse(budget), config.budget());
    checkOne(graph, "--trials", trials, config.trials());
    checkOne(graph, "--edges", edges, config.edges());
    checkOne(graph, "--partitions", partitions, config.partitions());
    checkOne(graph, "--edges-topic", edgesTopic, config.topics().edges());
    checkOne(graph, "application.id", applicationId, names.applicationId());
  }

  private static void checkOne(String graph, String option, Object stored, @Nullable Object given) {
    if (given != null && !given.equals(stored)) {
      throw new RefusedException(
          "Graph \"%s\" was created with %s %s, not %s. Use %s, or start a new graph with --graph."
              .formatted(graph, option, text(stored), text(given), text(stored)));
    }
  }

  private static String text(Object value) {
    return value instanceof Enum<?> ? value.toString().toLowerCase(Locale.ROOT) : value.toString();
  }
}
