package io.pivotstream.client.internals;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.schemas.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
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

  /** The replicas of a topic that is created with no number given, if the cluster can hold them. */
  public static final int DEFAULT_REPLICAS = 3;

  private static final Logger LOG = LoggerFactory.getLogger(TopicCreator.class);
  private static final Duration PROPAGATION = Duration.ofSeconds(30);

  private final Admin admin;
  private final @Nullable Integer replicationFactor;

  /**
   * Lowered only when the controller says so. It counts brokers that are down, and gives them their
   * replicas when they return, whereas a client's list of brokers leaves them out.
   */
  private int mostReplicas = DEFAULT_REPLICAS;

  /** With no replication factor, topics get three replicas, or one on each broker if fewer. */
  public TopicCreator(Admin admin, @Nullable Integer replicationFactor) {
    this.admin = admin;
    this.replicationFactor = replicationFactor;
  }

  /**
   * Makes sure of a graph's public topics, and returns the partitions that its edges topic has.
   *
   * @throws RefusedException if the control topic exists with more than one partition
   */
  public int ensurePublic(Topics topics, int partitions) {
    List<TopicSpec> specs =
        TopicSpec.publicTopics(topics, partitions(topics.edges()).orElse(partitions));
    TopicCheck.run(admin, specs, TopicCheck.OnRisk.WARN).forEach(one -> LOG.warn("{}", one));
    ensure(specs);
    return awaitPartitions(topics.edges());
  }

  /** Creates the topic unless it exists, and returns the partitions that it has. */
  public int ensure(String name, int partitions, Map<String, String> config) {
    ensure(List.of(new TopicSpec(name, TopicSpec.Kind.EVENTS, partitions, null, config, Map.of())));
    return awaitPartitions(name);
  }

  /** Returns once those that were missing take writes. */
  public void ensure(List<TopicSpec> specs) {
    var found = describe(admin, specs.stream().map(TopicSpec::name).toList());
    List<TopicSpec> missing = specs.stream().filter(one -> !found.containsKey(one.name())).toList();
    List<TopicSpec> left = missing;
    while (!left.isEmpty()) {
      left = create(left);
    }
    for (TopicSpec spec : missing) {
      awaitPartitions(spec.name());
    }
  }

  /**
   * Deletes the topic if it exists, and returns once it is gone, or an operator has replaced it.
   */
  public void delete(String name) {
    TopicDescription old = describe(admin, name).orElse(null);
    if (old != null) {
      KafkaFailures.await("delete topic \"" + name + "\"", admin.deleteTopics(List.of(name)).all());
      await(
          name,
          now -> now.filter(topic -> topic.topicId().equals(old.topicId())).isEmpty(),
          "was deleted but is still there. Try again.");
    }
  }

  /** The partitions that a topic has, or nothing if it does not exist. */
  public OptionalInt partitions(String name) {
    return describe(admin, name).stream().mapToInt(topic -> topic.partitions().size()).findAny();
  }

  /** What the brokers say of a topic, or nothing if it does not exist. */
  public static Optional<TopicDescription> describe(Admin admin, String name) {
    return Optional.ofNullable(describe(admin, List.of(name)).get(name));
  }

  /** What the brokers say of those topics that exist. */
  public static Map<String, TopicDescription> describe(Admin admin, Collection<String> names) {
    return describe(admin, names, new DescribeTopicsOptions());
  }

  public static Map<String, TopicDescription> describe(
      Admin admin, Collection<String> names, DescribeTopicsOptions options) {
    Map<String, TopicDescription> found = new HashMap<>();
    for (var call : admin.describeTopics(names, options).topicNameValues().entrySet()) {
      String name = call.getKey();
      try {
        found.put(name, KafkaFailures.await("look up topic \"" + name + "\"", call.getValue()));
      } catch (UnavailableException e) {
        if (!(KafkaFailures.rootOf(e) instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
      }
    }
    return found;
  }

  /** Asks for the topics in one request, and returns those to ask for again, more modestly. */
  private List<TopicSpec> create(List<TopicSpec> specs) {
    int replicas = requireNonNullElse(replicationFactor, mostReplicas);
    var calls =
        admin.createTopics(specs.stream().map(spec -> request(spec, replicas)).toList()).values();
    List<TopicSpec> again = new ArrayList<>();
    for (TopicSpec spec : specs) {
      retryOf(spec, replicas, Objects.requireNonNull(calls.get(spec.name()))).ifPresent(again::add);
    }
    return again;
  }

  private static NewTopic request(TopicSpec spec, int defaultReplicas) {
    int replicas = requireNonNullElse(spec.replicas(), defaultReplicas);
    return new NewTopic(spec.name(), spec.partitions(), (short) replicas).configs(spec.configs());
  }

  private Optional<TopicSpec> retryOf(TopicSpec spec, int replicas, Future<Void> call) {
    try {
      KafkaFailures.await("create topic \"" + spec.name() + "\"", call);
      return Optional.empty();
    } catch (RefusedException | UnavailableException e) {
      Throwable cause = KafkaFailures.rootOf(e);
      if (cause instanceof TopicExistsException) {
        return Optional.empty();
      }
      if (cause instanceof InvalidReplicationFactorException) {
        if (replicationFactor != null || spec.replicas() != null || replicas == 1) {
          throw e;
        }
        mostReplicas = replicas - 1;
        return Optional.of(spec);
      }
      boolean denied = cause instanceof TopicAuthorizationException;
      boolean forbidden =
          cause instanceof PolicyViolationException
              || cause instanceof InvalidConfigurationException
              || cause instanceof InvalidRequestException;
      if (forbidden && !denied && !spec.advised().isEmpty()) {
        LOG.info("{} Asking again without {}.", e.getMessage(), spec.advised().keySet());
        return Optional.of(spec.withoutAdvice());
      }
      throw forbidden || denied
          ? new RefusedException(
              e.getMessage() + " To create the topics yourself, see pivotstream topics.", e)
          : e;
    }
  }

  /** The controller confirms a topic a moment before the brokers hear of it. */
  private int awaitPartitions(String name) {
    return await(
            name,
            now -> now.filter(this::leadersAnswer).isPresent(),
            "was created but has not appeared. Is it still being deleted?")
        .orElseThrow()
        .partitions()
        .size();
  }

  private Optional<TopicDescription> await(
      String name, Predicate<Optional<TopicDescription>> done, String otherwise) {
    long deadline = System.nanoTime() + PROPAGATION.toNanos();
    while (deadline - System.nanoTime() > 0) {
      Optional<TopicDescription> now = describe(admin, name);
      if (done.test(now)) {
        return now;
      }
      LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
    }
    throw new UnavailableException("Topic \"" + name + "\" " + otherwise);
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
}
