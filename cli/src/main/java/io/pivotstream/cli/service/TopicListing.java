package io.pivotstream.cli.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.pivotstream.client.internals.TopicSpec;
import io.pivotstream.schemas.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a list of topics for people, and for the tools that create topics. */
public final class TopicListing {
  private static final String RESOURCE_NAME =
      "[a-z0-9]([-a-z0-9]*[a-z0-9])?(\\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*";

  private final List<Topic> topics;

  /** A replication factor of -1 stands for the broker's default. */
  public record Topic(
      String name, int partitions, int replicationFactor, Map<String, String> config) {}

  TopicListing(List<TopicSpec> specs, int defaultReplicas) {
    this.topics =
        specs.stream()
            .map(
                spec ->
                    new Topic(
                        spec.name(),
                        spec.partitions(),
                        requireNonNullElse(spec.replicas(), defaultReplicas),
                        spec.configs()))
            .toList();
  }

  String table() {
    int width = topics.stream().mapToInt(topic -> topic.name().length()).max().orElse(1);
    String row = "%-" + width + "s  %10s  %8s  %s";
    List<String> rows = new ArrayList<>();
    rows.add(row.formatted("TOPIC", "PARTITIONS", "REPLICAS", "CONFIG"));
    for (Topic topic : topics) {
      Object replicas = topic.replicationFactor() > 0 ? topic.replicationFactor() : "default";
      rows.add(
          row.formatted(
              topic.name(), topic.partitions(), replicas, String.join(" ", pairs(topic))));
    }
    return String.join("\n", rows);
  }

  String shell(String bootstrapServers, @Nullable Path clientConfig) {
    List<String> lines = new ArrayList<>();
    for (Topic topic : topics) {
      List<String> words =
          new ArrayList<>(List.of("kafka-topics.sh", "--bootstrap-server", bootstrapServers));
      if (clientConfig != null) {
        words.addAll(List.of("--command-config", clientConfig.toString()));
      }
      words.addAll(List.of("--create", "--if-not-exists", "--topic", topic.name()));
      words.addAll(List.of("--partitions", Integer.toString(topic.partitions())));
      if (topic.replicationFactor() > 0) {
        words.addAll(List.of("--replication-factor", Integer.toString(topic.replicationFactor())));
      }
      pairs(topic).forEach(pair -> words.addAll(List.of("--config", pair)));
      lines.add(words.stream().map(TopicListing::shellWord).collect(joining(" ")));
    }
    return String.join("\n", lines);
  }

  String json() {
    return topics.stream().map(TopicListing::json).collect(joining(",\n  ", "[\n  ", "\n]"));
  }

  /** Every text is written as a JSON string, which YAML reads as the same text. */
  String strimzi(String cluster) {
    List<String> lines = new ArrayList<>();
    for (Topic topic : topics) {
      lines.addAll(List.of("---", "apiVersion: kafka.strimzi.io/v1", "kind: KafkaTopic"));
      lines.addAll(List.of("metadata:", "  name: " + json(resourceName(topic.name()))));
      lines.addAll(List.of("  labels:", "    strimzi.io/cluster: " + json(cluster)));
      lines.addAll(List.of("spec:", "  topicName: " + json(topic.name())));
      lines.add("  partitions: " + topic.partitions());
      if (topic.replicationFactor() > 0) {
        lines.add("  replicas: " + topic.replicationFactor());
      }
      lines.add("  config:");
      topic.config().forEach((key, value) -> lines.add("    " + json(key) + ": " + json(value)));
    }
    return String.join("\n", lines);
  }

  /** Kubernetes allows fewer names than Kafka. The hash keeps apart those that come out alike. */
  private static String resourceName(String topic) {
    if (topic.matches(RESOURCE_NAME)) {
      return topic;
    }
    String plain = topic.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
    String named = "%.240s-%08x".formatted(plain, topic.hashCode());
    return named.replaceFirst("^-+", "");
  }

  private static List<String> pairs(Topic topic) {
    return topic.config().entrySet().stream()
        .map(config -> config.getKey() + "=" + config.getValue())
        .toList();
  }

  private static String shellWord(String word) {
    return word.matches("[\\w.,:=/-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  private static String json(Object value) {
    return new String(Json.write(value), UTF_8);
  }
}
