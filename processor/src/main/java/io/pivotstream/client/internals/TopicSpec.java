package io.pivotstream.client.internals;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;

import io.pivotstream.schemas.Topics;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One topic as a graph needs it.
 *
 * @param replicas null for the default
 * @param required the configs that the topic is never created without
 * @param advised configs that only tune it, and are left out where a cluster forbids them
 */
public record TopicSpec(
    String name,
    Kind kind,
    int partitions,
    @Nullable Integer replicas,
    Map<String, String> required,
    Map<String, String> advised) {

  private static final Map<String, String> COMPACTED =
      Map.of(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_COMPACT);
  private static final Map<String, String> EXPIRING =
      Map.of(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE);

  /** A broker's default would delete unread records after a week, or at once if they are old. */
  private static final Map<String, String> KEPT =
      Map.of(
          CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE,
          RETENTION_MS_CONFIG, "-1",
          RETENTION_BYTES_CONFIG, "-1");

  /** Kafka frees only closed segments, and at its default of 1 GiB a restore would be long. */
  private static final Map<String, String> SMALL_SEGMENTS =
      Map.of(SEGMENT_BYTES_CONFIG, Integer.toString(64 << 20));

  /** What a topic carries, which decides its configs and how {@link TopicCheck} judges it. */
  public enum Kind {
    /** Edge changes. */
    CHANGES,
    COMMANDS,
    RULES,
    /** Output of which the last record for each key counts. */
    RESULTS,
    EVENTS,
    REJECTS,
    /** The settings or the memory: state in one partition. */
    STATE,
    BARRIERS,
    HALF_EDGES,
    CHANGELOG
  }

  public static TopicSpec of(String name, Kind kind, int partitions) {
    Map<String, String> required =
        switch (kind) {
          case CHANGES, HALF_EDGES -> KEPT;
          case COMMANDS, EVENTS, REJECTS -> EXPIRING;
          case RULES, RESULTS, STATE, BARRIERS, CHANGELOG -> COMPACTED;
        };
    Map<String, String> advised =
        switch (kind) {
          case RULES, STATE, BARRIERS, HALF_EDGES, CHANGELOG -> SMALL_SEGMENTS;
          case CHANGES, COMMANDS, RESULTS, EVENTS, REJECTS -> Map.of();
        };
    return new TopicSpec(name, kind, partitions, null, required, advised);
  }

  /** The topics that a graph's users read and write, given the partitions of its edges topic. */
  public static List<TopicSpec> publicTopics(Topics topics, int partitions) {
    return List.of(
        of(topics.edges(), Kind.CHANGES, partitions),
        of(topics.control(), Kind.COMMANDS, 1),
        of(topics.labels(), Kind.RESULTS, partitions),
        of(topics.events(), Kind.EVENTS, 1),
        // A new instance reads all the summaries of updates that compaction has not reached.
        of(topics.runs(), Kind.RESULTS, 1)
            .advising(Map.of(SEGMENT_BYTES_CONFIG, Integer.toString(16 << 20))),
        of(topics.rejects(), Kind.REJECTS, 1));
  }

  /** The required and the advised configs together. */
  public SortedMap<String, String> configs() {
    SortedMap<String, String> all = new TreeMap<>(advised);
    all.putAll(required);
    return all;
  }

  public TopicSpec withReplicas(@Nullable Integer count) {
    return new TopicSpec(name, kind, partitions, count, required, advised);
  }

  /** With a user's configs over ours, but for the cleanup policy, which leaves no choice. */
  public TopicSpec requiring(Map<String, String> configs) {
    Map<String, String> all = new TreeMap<>(required);
    all.putAll(configs);
    all.put(CLEANUP_POLICY_CONFIG, cleanupPolicy());
    return new TopicSpec(name, kind, partitions, replicas, all, advised);
  }

  public TopicSpec advising(Map<String, String> configs) {
    Map<String, String> all = new TreeMap<>(advised);
    all.putAll(configs);
    return new TopicSpec(name, kind, partitions, replicas, required, all);
  }

  public TopicSpec withoutAdvice() {
    return new TopicSpec(name, kind, partitions, replicas, required, Map.of());
  }

  String cleanupPolicy() {
    return required.getOrDefault(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE);
  }
}
