package io.pivotstream.client;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;

import io.pivotstream.schemas.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates the topics that are missing, and leaves the others as they are. Several instances may do
 * so at once. If every topic exists, the right to describe them is enough.
 */
public final class TopicCreator {
  /** The partitions of an edges topic that is created with no number given. */
  public static final int DEFAULT_PARTITIONS = 4;

  private static final Logger LOG = LoggerFactory.getLogger(TopicCreator.class);
  private static final Duration PROPAGATION = Duration.ofSeconds(30);
  private static final Map<String, String> COMPACTED =
      Map.of(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_COMPACT);
  private static final Map<String, String> EXPIRING =
      Map.of(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE);

  /** A broker's default would delete unread changes after a week, or at once if they are old. */
  private static final Map<String, String> KEPT =
      Map.of(
          CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE,
          RETENTION_MS_CONFIG, "-1",
          RETENTION_BYTES_CONFIG, "-1");

  private final Admin admin;
  private @Nullable Integer replicationFactor;

  /** With no replication factor, topics get three replicas, or one on each broker if fewer. */
  public TopicCreator(Admin admin, @Nullable Integer replicationFactor) {
    this.admin = admin;
    this.replicationFactor = replicationFactor;
  }

  public int replicationFactor() {
    if (replicationFactor == null) {
      int brokers = KafkaFailures.await("list the brokers", admin.describeCluster().nodes()).size();
      replicationFactor = Math.min(3, brokers);
    }
    return replicationFactor;
  }

  /**
   * Makes sure of a graph's public topics, and returns the partitions that its edges topic has.
   *
   * @throws RefusedException if the control topic exists with more than one partition
   */
  public int ensurePublic(Topics topics, int partitions) {
    int controlPartitions = ensure(topics.control(), 1, EXPIRING);
    if (controlPartitions != 1) {
      throw new RefusedException(
          ("The control topic \"%s\" has %d partitions, but commands need one order. Create it"
                  + " again with one partition, or name another with --control-topic.")
              .formatted(topics.control(), controlPartitions));
    }
    int actual = ensure(topics.edges(), partitions, KEPT);
    ensure(topics.labels(), actual, COMPACTED);
    ensure(topics.events(), 1, EXPIRING);
    ensure(topics.runs(), 1, COMPACTED);
    ensure(topics.rejects(), 1, EXPIRING);
    warnUnlessCompacted(topics.labels());
    warnUnlessCompacted(topics.runs());
    return actual;
  }

  /** Creates the topic unless it exists, and returns the partitions that it has. */
  public int ensure(String name, int partitions, Map<String, String> config) {
    OptionalInt existing = partitions(name);
    if (existing.isPresent()) {
      return existing.getAsInt();
    }
    NewTopic topic = new NewTopic(name, partitions, (short) replicationFactor()).configs(config);
    try {
      KafkaFailures.await(
          "create topic \"" + name + "\"", admin.createTopics(List.of(topic)).all());
    } catch (UnavailableException e) {
      if (!(KafkaFailures.rootOf(e) instanceof TopicExistsException)) {
        throw e;
      }
    }
    return awaitPartitions(name);
  }

  /** The partitions that a topic has, or nothing if it does not exist. */
  public OptionalInt partitions(String name) {
    return describe(admin, name).stream().mapToInt(topic -> topic.partitions().size()).findAny();
  }

  /** What the brokers say of a topic, or nothing if it does not exist. */
  public static Optional<TopicDescription> describe(Admin admin, String name) {
    try {
      var call = admin.describeTopics(List.of(name)).allTopicNames();
      return Optional.ofNullable(
          KafkaFailures.await("look up topic \"" + name + "\"", call).get(name));
    } catch (UnavailableException e) {
      if (KafkaFailures.rootOf(e) instanceof UnknownTopicOrPartitionException) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** The controller confirms a topic a moment before the brokers hear of it. */
  private int awaitPartitions(String name) {
    long deadline = System.nanoTime() + PROPAGATION.toNanos();
    while (deadline - System.nanoTime() > 0) {
      Optional<TopicDescription> ready = describe(admin, name).filter(this::leadersAnswer);
      if (ready.isPresent()) {
        return ready.get().partitions().size();
      }
      LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
    }
    throw new UnavailableException(
        "Topic \"" + name + "\" was created but has not appeared. Is it still being deleted?");
  }

  /**
   * A broker names itself as a partition's leader before it takes writes. If it turns away a
   * producer's first batch and takes the second, the first is out of order for good (KAFKA-15591).
   */
  private boolean leadersAnswer(TopicDescription topic) {
    try {
      TopicOffsets.of(admin, topic, OffsetSpec.latest());
      return true;
    } catch (UnavailableException e) {
      if (KafkaFailures.rootOf(e) instanceof UnknownTopicOrPartitionException) {
        return false;
      }
      throw e;
    }
  }

  /** A topic's {@code cleanup.policy}, unless the brokers do not tell. */
  public Optional<String> cleanupPolicy(String name) {
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, name);
    try {
      var configs =
          KafkaFailures.await("describe " + name, admin.describeConfigs(List.of(topic)).all());
      return Optional.ofNullable(configs.get(topic))
          .map(config -> config.get(CLEANUP_POLICY_CONFIG))
          .map(ConfigEntry::value);
    } catch (RefusedException | UnavailableException e) {
      LOG.debug("Cannot tell whether {} is compacted", name, e);
      return Optional.empty();
    }
  }

  private void warnUnlessCompacted(String name) {
    String policy = cleanupPolicy(name).orElse(CLEANUP_POLICY_COMPACT);
    if (!policy.equals(CLEANUP_POLICY_COMPACT)) {
      LOG.warn(
          "Topic \"{}\" has cleanup.policy={}, so retention can delete what is still current."
              + " Set cleanup.policy=compact.",
          name,
          policy);
    }
  }
}
