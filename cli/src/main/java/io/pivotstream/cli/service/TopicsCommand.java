package io.pivotstream.cli.service;

import static java.util.Objects.requireNonNullElse;

import io.pivotstream.cli.Invocation;
import io.pivotstream.cli.Subcommand;
import io.pivotstream.cli.console.Terminal;
import io.pivotstream.cli.options.GraphOptions;
import io.pivotstream.cli.options.KafkaOptions;
import io.pivotstream.cli.options.OptionValues;
import io.pivotstream.cli.options.ScoreOptions;
import io.pivotstream.cli.options.TopicOptions;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.client.internals.TopicSpec;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.service.internals.setup.GraphTopics;
import java.io.IOException;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "topics",
    description = {
      "Print the topics that a graph needs, to create them beforehand.",
      "Give it the options of serve. It asks a broker, if one is named, only what exists already."
    },
    footer = {
      "  pivotstream topics --graph places --partitions 12",
      "  pivotstream topics --bootstrap-servers localhost:9092 --as shell | sh",
      "  pivotstream topics --as strimzi --strimzi-cluster main | kubectl apply -f -"
    })
public final class TopicsCommand implements Subcommand {
  public enum Form {
    TABLE,
    SHELL,
    JSON,
    STRIMZI
  }

  @Option(
      names = "--as",
      paramLabel = "table|shell|json|strimzi",
      completionCandidates = OptionValues.Forms.class,
      description = "A table, kafka-topics.sh lines, JSON or KafkaTopic resources. Default: table.")
  Form form = Form.TABLE;

  @Option(
      names = "--required-only",
      description = "Leave out segment.bytes, for a cluster that forbids it.")
  boolean requiredOnly;

  @Option(
      names = "--strimzi-cluster",
      paramLabel = "NAME",
      description = "The Kafka resource that KafkaTopics belong to. Default: ${DEFAULT-VALUE}.")
  String strimziCluster = "my-cluster";

  @Mixin TopicOptions layout = new TopicOptions();
  @Mixin GraphOptions graph = new GraphOptions();
  @Mixin ScoreOptions scores = new ScoreOptions();
  @Mixin KafkaOptions kafka = new KafkaOptions();

  @Override
  public void run(Invocation invocation) throws IOException {
    KafkaSettings settings = kafka.settings();
    ServiceConfig config =
        graph.applyTo(scores.applyTo(layout.applyTo(kafka.config(settings)))).build();
    int replicas = requireNonNullElse(layout.replicationFactor, TopicCreator.DEFAULT_REPLICAS);
    List<TopicSpec> specs =
        plan(config, invocation.terminal()).all().stream()
            .map(spec -> requiredOnly ? spec.withoutAdvice() : spec)
            .toList();
    TopicListing listing = new TopicListing(specs, replicas);
    invocation
        .terminal()
        .result(
            switch (form) {
              case TABLE -> listing.table();
              case SHELL -> listing.shell(settings.bootstrapServers(), kafka.kafkaConfig);
              case JSON -> listing.json();
              case STRIMZI -> listing.strimzi(strimziCluster);
            });
  }

  private GraphTopics plan(ServiceConfig config, Terminal terminal) {
    if (kafka.namesBroker()) {
      try (Admin admin = config.kafka().connect()) {
        return GraphTopics.planned(config, admin);
      }
    }
    GraphTopics planned = GraphTopics.planned(config);
    if (kafka.edgesTopic != null) {
      terminal.notice(
          "This takes \"%s\" to have %d partitions. If it exists, add --bootstrap-servers to ask."
              .formatted(kafka.edgesTopic, planned.routers()));
    }
    return planned;
  }
}
