package io.pivotstream.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.pivotstream.client.KafkaFailures;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.TopicCreator;
import io.pivotstream.run.Deployment;
import io.pivotstream.schemas.Json;
import io.pivotstream.topology.InternalNames;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens a graph in Kafka, or creates it. Whatever would harm an existing graph is refused before
 * anything is written. Any number of instances may do this at once.
 */
final class GraphSetup {
  private static final Logger LOG = LoggerFactory.getLogger(GraphSetup.class);
  private static final Map<String, String> COMPACTED =
      Map.of(
          TopicConfig.CLEANUP_POLICY_CONFIG,
          TopicConfig.CLEANUP_POLICY_COMPACT,
          TopicConfig.SEGMENT_BYTES_CONFIG,
          Integer.toString(64 << 20));

  /** {@code offsetsSet} says whether the application has an offset on every input partition. */
  record Opened(Deployment deployment, String graphId, int replicationFactor, boolean offsetsSet) {}

  private final ServiceConfig config;
  private final Admin admin;
  private final TopicCreator topics;
  private final InternalNames names;

  GraphSetup(ServiceConfig config, Admin admin) {
    this.config = config;
    this.admin = admin;
    this.topics = new TopicCreator(admin, config.replicationFactor());
    Object ownId = config.kafka().streams().get(StreamsConfig.APPLICATION_ID_CONFIG);
    this.names =
        ownId == null
            ? InternalNames.of(config.graph())
            : new InternalNames(config.graph(), ownId.toString());
  }

  Opened open() {
    // In this order, because a racing instance writes the settings before it makes these topics.
    boolean hasState = exists(names.routerChangelog()) || exists(names.memory());
    Optional<StoredGraph> found = readSettings();
    if (found.isEmpty() && hasState) {
      throw new RefusedException(
          ("Graph \"%s\" has state in Kafka, but \"%s\" no longer says how to read it. Delete the"
                  + " graph's other topics too, or start a new graph with --graph.")
              .formatted(config.graph(), names.settings()));
    }
    StoredGraph stored = found.orElseGet(this::create);
    stored.check(config, names);
    Deployment deployment = deployment(stored);
    deployment.checkEdgesTopic();
    checkChangelogs(deployment);
    topics.ensurePublic(config.topics(), stored.routers());
    ensureBarriers(stored.routers());
    topics.ensure(names.memory(), 1, COMPACTED);
    warnIfCompacted(stored.edgesTopic());
    boolean offsetsSet =
        new InputOffsets(deployment).resume(stored.firstOffsets(), exists(names.routerChangelog()));
    return new Opened(deployment, stored.id(), topics.replicationFactor(), offsetsSet);
  }

  private StoredGraph create() {
    int partitions = requireNonNullElse(config.partitions(), TopicCreator.DEFAULT_PARTITIONS);
    ensureBarriers(topics.ensurePublic(config.topics(), partitions));
    topics.ensure(names.settings(), 1, COMPACTED);
    StoredGraph proposed = StoredGraph.create(config, names, describeEdges(), firstOffsets());
    if (!new InputOffsets(deployment(proposed)).rewind()) {
      return readSettings().orElseThrow(this::groupInUse);
    }
    // Each proposal has its own key, so that compaction keeps the first.
    var record =
        new ProducerRecord<>(
            names.settings(), 0, proposed.id().getBytes(UTF_8), Json.write(proposed));
    try (var producer = new KafkaProducer<byte[], byte[]>(config.kafka().producer())) {
      KafkaFailures.await("write to topic \"" + names.settings() + "\"", producer.send(record));
    }
    return readSettings().orElseThrow();
  }

  private List<Long> firstOffsets() {
    String edges = config.topics().edges();
    Map<Integer, Long> starts = new TreeMap<>();
    Deployment.startOffsets(admin, edges)
        .forEach((partition, start) -> starts.put(partition.partition(), start));
    if (starts.values().stream().anyMatch(start -> start > 0)) {
      LOG.warn("Topic \"{}\" has lost its oldest records. The new graph goes without them.", edges);
    }
    return List.copyOf(starts.values());
  }

  /** Streams would create a missing changelog empty, and the graph would lose edges in silence. */
  private void checkChangelogs(Deployment deployment) {
    // Progress first: whoever has made any had every changelog by then.
    boolean hasRun =
        exists(names.memory())
            && deployment.endOffsets(names.memory()).values().stream().anyMatch(end -> end > 0);
    if (!hasRun && !new InputOffsets(deployment).haveAdvanced()) {
      return;
    }
    for (String changelog : names.changelogs(deployment.settings().edges())) {
      if (!exists(changelog)) {
        throw new RefusedException(
            ("Topic \"%s\" held part of the graph and was deleted. Start a new graph with --graph,"
                    + " and with --edges-topic %s if that still has every change.")
                .formatted(changelog, config.topics().edges()));
      }
    }
  }

  private void warnIfCompacted(String edges) {
    if (topics.cleanupPolicy(edges).orElse("").contains(TopicConfig.CLEANUP_POLICY_COMPACT)) {
      LOG.warn(
          "Topic \"{}\" is compacted, which can drop changes unnoticed before they are read. Keep"
              + " its min.compaction.lag.ms well above your longest outage.",
          edges);
    }
  }

  private RefusedException groupInUse() {
    return new RefusedException(
        ("Group \"%s\" is already reading \"%s\", so a new graph would miss changes. Stop it, or"
                + " choose another --graph.")
            .formatted(names.applicationId(), config.topics().edges()));
  }

  private void ensureBarriers(int routers) {
    if (topics.ensure(names.barriers(), routers, COMPACTED) != routers) {
      throw new RefusedException(
          "Topic \"%s\" must have %d partitions, as \"%s\" has. Delete it, and start again."
              .formatted(names.barriers(), routers, config.topics().edges()));
    }
  }

  private Optional<StoredGraph> readSettings() {
    return StoredGraph.find(config.kafka(), admin, names);
  }

  private TopicDescription describeEdges() {
    return Deployment.describe(admin, config.topics().edges());
  }

  private boolean exists(String topic) {
    return topics.partitions(topic).isPresent();
  }

  private Deployment deployment(StoredGraph stored) {
    return new Deployment(
        config.kafka(), admin, config.topics(), names, stored.settings(), stored.edgesTopicId());
  }
}
